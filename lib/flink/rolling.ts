/** `rolling`, as aggregates over an `OVER` window that is ordered by event time. */
import type { Options } from '../base/options.js';
import { parseDelay } from '../time/duration.js';
import { readAggregates } from './aggregates/aggregates.js';
import { operandsOf } from './aggregates/operands.js';
import type { FlinkSql } from './flink-sql.js';
import { tableInput } from './input.js';
import { readKeys } from './keys.js';
import { checkOptions } from './operator-options.js';
import { duration } from './sql/intervals.js';
import { ColumnNames } from './sql/names.js';
import { as, overWindow, quote, select } from './sql/syntax.js';
import type { Table } from './table.js';
import { readTimeColumn, returnedField, TIME_OPTIONS } from './time-column.js';
import { unsupported } from './unsupported.js';
import { readWatermark, WATERMARK_OPTIONS } from './watermark.js';

const WINDOW_NAME = 'recent';

/** Flink counts a frame's rows in an int. */
const MAX_ROWS = 2 ** 31 - 1;

function frameOf(options: Options): string {
  const upToNow = (kind: 'ROWS' | 'RANGE', reach: string | number): string =>
    `${kind} BETWEEN ${reach} PRECEDING AND CURRENT ROW`;

  if (options.has('rows')) {
    const rows = options.values.rows as number;
    if (rows === Infinity) return upToNow('ROWS', 'UNBOUNDED');
    if (rows > MAX_ROWS) unsupported(options.subject('rows'), `a frame there has at most ${MAX_ROWS} rows`);
    return upToNow('ROWS', rows - 1);
  }
  const range = options.required('range', parseDelay);
  return upToNow('RANGE', range === Infinity ? 'UNBOUNDED' : duration(range, options.subject('range')));
}

/** A bounded frame would keep a row that is behind the watermark, unless its key already has a later result. */
function isNotLate(time: string): string {
  const watermark = `CURRENT_WATERMARK(${time})`;
  return `${watermark} IS NULL OR ${time} > ${watermark}`;
}

export function translateRolling(options: Options, table: Table): FlinkSql {
  // The time zone is only that of timestamps in text, and on Flink the table has read those.
  checkOptions(options, [
    'range',
    'rows',
    'key',
    'aggregate',
    'timeZone',
    ...TIME_OPTIONS,
    ...WATERMARK_OPTIONS,
  ]);
  const time = readTimeColumn(options);
  const watermark = readWatermark(options);
  const input = tableInput(table, time);

  const [key = [], ...otherSets] = readKeys(options, input).sets;
  if (otherSets.length) {
    unsupported(options.subject('key'), 'an OVER window has no grouping sets; translate each set alone');
  }
  const aggregates = readAggregates(options, { ...operandsOf(input), over: WINDOW_NAME });

  const names = new ColumnNames();
  const columns = [
    ...table
      .fields()
      .map((field) => as(returnedField(field, time), names.claim(field, table.subject('fields')))),
    ...aggregates.map(({ expression, name }) =>
      as(expression, names.claim(name, options.subject('aggregate'))),
    ),
  ];
  const query = select(
    columns,
    `FROM ${table.name}`,
    `WHERE ${isNotLate(quote(time.name))}`,
    `WINDOW ${WINDOW_NAME} AS ${overWindow(key.map(quote), [quote(time.name)], frameOf(options))}`,
  );
  return { query, watermark: watermark.clauseFor(time), settings: watermark.settings };
}
