import type { OperatorFunction } from 'rxjs';
import { descriptionOf } from '../base/description.js';
import { refuse } from '../base/errors.js';
import { Options } from '../base/options.js';
import type { WindowResult } from '../base/window.js';
import { aggregationQuery, checkColumns, INSTANT_BOUNDS, readAggregation } from './aggregation.js';
import type { Alignment } from './alignment.js';
import { RANK, rankingQuery } from './ranking.js';
import { checkName, quote } from './syntax.js';
import { unsupported } from './unsupported.js';
import { readWatermark } from './watermark.js';

/**
 * Where the events are on Flink.
 *
 * @example
 * const inCurrentDatabase: FlinkSqlOptions = { table: 'bids' };
 * const elsewhere: FlinkSqlOptions = { table: ['warehouse', 'auctions', 'bids'] };
 */
export interface FlinkSqlOptions {
  /** The table's name, dots and all; or its catalog, database and name, of which the first may be left out. */
  table: string | readonly string[];
}

/**
 * A query for Flink, and what it needs. The results are the operator's only with all three.
 *
 * @example
 * const { query, watermark, settings }: FlinkSql = toFlinkSql({ table: 'bids' }, totals);
 * const createTable = `CREATE TABLE bids (bidtime TIMESTAMP_LTZ(3), price DOUBLE, ${watermark}) WITH (...)`;
 */
export interface FlinkSql {
  /**
   * A `SELECT` of `window_start` and `window_end` (as `TIMESTAMP_LTZ(3)`), the key's fields, one column per
   * aggregate (`value` for a lone one) and, with `windowTopN`, `rank`.
   */
  query: string;
  /** The `WATERMARK FOR ...` clause for the table, whose time column must be a `TIMESTAMP_LTZ(3)`. */
  watermark: string;
  /** Options to `SET` before the query. */
  settings: Record<string, string>;
}

function checkTable(table: unknown, subject: string): string {
  const path: unknown[] = Array.isArray(table) ? table : [table];
  if (!path.length || path.length > 3 || !path.every((name) => typeof name === 'string')) {
    refuse(subject, table, 'a name, or a list of catalog, database and name');
  }
  return path.map((name) => quote(checkName(name, subject))).join('.');
}

/** The options that an operator was made with. */
function optionsOf(operator: unknown, subject: string, expected: string): Options {
  if (typeof operator !== 'function') refuse(subject, operator, expected);
  const { name, args } = descriptionOf(operator) ?? unsupported(subject, `it is not ${expected}`);
  const values = args[0] ?? {};
  return new Options(name, values, Object.keys(values));
}

function rankingOptionsOf(topN: unknown): Options {
  const subject = 'toFlinkSql: topN';
  const options = optionsOf(topN, subject, 'what windowTopN returns');
  if (options.owner === 'windowTopN') return options;
  unsupported(subject, `only windowTopN can follow a window, not ${options.owner}`);
}

function caveat({ since }: Alignment): string {
  if (since === undefined) return '';
  const day = new Date(since).toISOString().slice(0, 10);
  return `/* Right for windows that start after ${day}; until then the time zone had other rules. */\n`;
}

/**
 * Translates `tumblingEventTime`, `hop`, `cumulate` or `session`, and a `windowTopN` behind it, into the Flink SQL
 * that gives the same final results. Selectors must be field names and aggregators built in. Whatever would give
 * other results throws an `EventTimeError` with the code `'UNSUPPORTED_IN_FLINK'`, which names the option.
 *
 * @example
 * const { query, watermark, settings } = toFlinkSql(
 *   { table: 'bids' },
 *   tumblingEventTime({ size: '10m', time: 'bidtime', key: 'supplier', aggregate: agg.sum('price') }),
 *   windowTopN({ n: 3 }),
 * );
 */
export function toFlinkSql<K, V>(
  options: FlinkSqlOptions,
  // An operator written in the call has no stream to take its event type from, so this lets it name any field.
  windowOperator: OperatorFunction<Record<string, never>, WindowResult<K, V>>,
  topN?: OperatorFunction<WindowResult<K, V>, unknown>,
): FlinkSql;
/**
 * Translates an operator that is typed for your events, such as the one that your application pipes.
 *
 * @example
 * const totals: OperatorFunction<Bid, WindowResult<string, number>> = tumblingEventTime({
 *   size: '10m',
 *   time: 'bidtime',
 *   key: 'supplier',
 *   aggregate: agg.sum('price'),
 * });
 * const { query, watermark, settings } = toFlinkSql({ table: 'bids' }, totals);
 */
export function toFlinkSql<T, K, V>(
  options: FlinkSqlOptions,
  windowOperator: OperatorFunction<T, WindowResult<K, V>>,
  topN?: OperatorFunction<WindowResult<K, V>, unknown>,
): FlinkSql;
export function toFlinkSql(options: FlinkSqlOptions, windowOperator: unknown, topN?: unknown): FlinkSql {
  const table = new Options('toFlinkSql', options, ['table']).required('table', checkTable);
  const windowOptions = optionsOf(
    windowOperator,
    'toFlinkSql: windowOperator',
    'one window operator, as hop returns',
  );
  const aggregation = readAggregation(windowOptions, table);
  const { alignment } = aggregation.windows;
  const watermark = readWatermark(windowOptions, aggregation.time, alignment);

  checkColumns(aggregation, topN === undefined ? [] : [RANK]);
  const query =
    topN === undefined
      ? aggregationQuery(aggregation, INSTANT_BOUNDS)
      : rankingQuery(rankingOptionsOf(topN), aggregation);
  return {
    query: caveat(alignment) + query,
    watermark: watermark.clause,
    settings: {
      'table.local-time-zone': alignment.zone,
      ...watermark.settings,
    },
  };
}
