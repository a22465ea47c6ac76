/**
 * `windowJoin`, as one window over the rows of both sides, in which each side's aggregates read that side's columns.
 * Flink's own window join pairs rows, and has no sessions that span two tables.
 */
import type { Options } from '../../base/options.js';
import { readAggregates, type Aggregate } from '../aggregates/aggregates.js';
import { selectedValue } from '../aggregates/operands.js';
import type { FlinkSql } from '../flink-sql.js';
import { queryRows, type Input } from '../input.js';
import { checkOptions } from '../operator-options.js';
import { checkField } from '../sql/names.js';
import { quote } from '../sql/syntax.js';
import type { Table } from '../table.js';
import { followedQuery } from '../windows/followers.js';
import { readWindows, WINDOW_OPTIONS } from '../windows/windows.js';
import { BothSides } from './both-sides.js';
import { JOIN_OPTIONS, keyOf, readSides, withWatermarks, type Side } from './sides.js';

/** What `COUNT` takes to count one side's rows. */
const eventsOf = (side: Side, both: BothSides): string => `CASE WHEN ${both.isFrom(side)} THEN 1 END`;

const hasEvents = (side: Side, both: BothSides): string => `COUNT(${eventsOf(side, both)}) > 0`;

function aggregatesOf(side: Side, both: BothSides): Aggregate[] {
  const columnsOf: Input['columnsOf'] = (selector, subject) => [
    { name: both.field(side, checkField(selector, subject)), path: [] },
  ];
  const aggregates = readAggregates(side.options, {
    valueOf: (selector, subject) => selectedValue({ columnsOf }, selector, subject),
    everyEvent: eventsOf(side, both),
    time: quote(both.time),
  });
  return aggregates.map(({ name, path, expression }) => ({
    name: `${side.name}_${name}`,
    path: [side.name, ...path],
    expression,
  }));
}

/** `GROUP BY` puts null keys together, but they match nothing. Grouping by this as well keeps the sides' apart. */
function nullKeySide(side: Side): string {
  const isNull = keyOf(side).map((column) => `${column} IS NULL`);
  return `CASE WHEN ${isNull.join(' OR ')} THEN CAST('${side.name}' AS STRING) END`;
}

export function translateWindowJoin(options: Options, table: Table, followers: readonly Options[]): FlinkSql {
  checkOptions(options, [...JOIN_OPTIONS, ...WINDOW_OPTIONS]);
  const windows = readWindows(options);
  const sides = readSides(options, table, ['aggregate']);
  const both = new BothSides(sides);

  const type = options.choice('type', ['inner', 'left', 'right', 'full']);
  const required = sides.filter(({ name }) => type === 'inner' || type === name);
  const aggregates = sides.flatMap((side) => aggregatesOf(side, both));
  const hiddenKeys = both.key.length ? [both.add('null_key_side', nullKeySide)] : [];

  const query = followedQuery(
    {
      owner: options.owner,
      input: queryRows(both.query(), both.time),
      windows,
      keys: sides[0].keys,
      aggregates,
      hiddenKeys,
      having: required.map((side) => hasEvents(side, both)),
    },
    followers,
  );
  return withWatermarks(query, options, sides, windows.alignment.zone);
}
