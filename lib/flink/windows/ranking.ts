/**
 * `windowTopN`, as a Window Top-N over the grouped query. Flink settles equal scores by arrival and the operator by
 * key, so the key's columns follow the score in the `ORDER BY`.
 */
import type { Options } from '../../base/options.js';
import { show } from '../../base/show.js';
import { onlyColumn, type Column } from '../input.js';
import { namesOf } from '../keys.js';
import { checkOptions } from '../operator-options.js';
import { as, quote } from '../sql/syntax.js';
import { unsupported } from '../unsupported.js';
import { BOUNDS, claimColumns, groupedQuery, resultColumns, type Aggregation } from './aggregation.js';
import { pickedColumns } from './inner-results.js';
import { RANK, sessionStart, windowRankQuery } from './window-rank.js';

/** The column of a value's `field`, or without one, of the value itself. */
const columnAt = (columns: readonly Column[], field: unknown): Column | undefined =>
  columns.find(({ path }) => path.length <= 1 && path[0] === field);

/** The column that an option's function reads. */
function columnRead(options: Options, name: string, aggregation: Aggregation): string {
  const subject = options.subject(name);
  return onlyColumn(pickedColumns(aggregation, options.values[name], subject), subject);
}

function scoreColumn(options: Options, aggregation: Aggregation): string {
  const { by } = options.values;
  if (typeof by === 'function') return columnRead(options, 'by', aggregation);
  const score = columnAt(aggregation.aggregates, by);
  if (score) return score.name;

  if (columnAt(aggregation.aggregates, undefined)) options.refuse('by', 'left out for a lone aggregator');
  const choices = aggregation.aggregates.map(({ path }) =>
    path.length === 1 ? show(path[0]) : `(result) => result.value.${path.join('.')}`,
  );
  return options.refuse('by', `one of ${choices.join(', ')}`);
}

function partitionColumns(options: Options, aggregation: Aggregation): string[] {
  const { partitionBy } = options.values;
  if (partitionBy === undefined) return [];
  if (typeof partitionBy === 'function') return [columnRead(options, 'partitionBy', aggregation)];
  const column = columnAt(aggregation.keys.columns, partitionBy);
  return column
    ? [column.name]
    : options.refuse('partitionBy', 'a field of a key that is a list or grouping sets');
}

/**
 * The key's columns in the order that settles ties. The operator compares two keys value by value, which SQL can
 * do only if each place holds the same field in every set.
 */
function tieColumns({ owner, keys }: Aggregation): readonly string[] {
  const longest = keys.sets.reduce((best, set) => (set.length > best.length ? set : best));
  if (keys.sets.every((set) => set.every((field, place) => field === longest[place]))) return longest;
  unsupported(
    `${owner}: key`,
    'windowTopN there can settle ties only among sets that begin alike, as those of rollup do; rank each set on its own',
  );
}

function checkRankable(options: Options, { owner, keys, windows }: Aggregation): void {
  checkOptions(options, ['n', 'by', 'order', 'ties', 'partitionBy']);
  if (options.choice('ties', ['rowNumber', 'rank', 'denseRank']) !== 'rowNumber') {
    unsupported(options.subject('ties'), "Flink ranks a window only by 'rowNumber'");
  }
  if (windows.name === 'SESSION' && keys.sets.length > 1) {
    unsupported(
      `${owner}: key`,
      'Flink has no final ranking of sessions across grouping sets; rank each set on its own',
    );
  }
}

/** The query of a window operator with `windowTopN` behind it. */
export function rankingQuery(options: Options, aggregation: Aggregation): string {
  checkRankable(options, aggregation);
  const { keys, windows } = aggregation;
  const names = claimColumns(aggregation, [RANK]);

  const extras: string[] = [];
  /** Adds a column to the grouped query for the ranking alone, and returns its quoted name. */
  function addColumn(expression: string, wanted: string): string {
    const name = names.fresh(wanted);
    extras.push(as(expression, name));
    return quote(name);
  }

  // A rolled-up field and a null one are both NULL, but they sort and partition apart.
  const rolledUpFlags = new Map<string, string>();
  for (const [index, { name }] of keys.columns.entries()) {
    if (keys.sets.every((set) => set.includes(name))) continue;
    rolledUpFlags.set(name, addColumn(`GROUPING(${quote(name)})`, `rolled_up_${index}`));
  }

  const partition = windows.name === 'SESSION' ? [addColumn(sessionStart(), 'session_start')] : [];
  for (const column of partitionColumns(options, aggregation)) {
    const flag = rolledUpFlags.get(column);
    if (flag) partition.push(flag);
    partition.push(quote(column));
  }

  const direction = options.choice('order', ['desc', 'asc']).toUpperCase();
  const order = [`${quote(scoreColumn(options, aggregation))} ${direction} NULLS LAST`];
  for (const column of tieColumns(aggregation)) {
    const flag = rolledUpFlags.get(column);
    if (flag) order.push(`${flag} DESC`);
    order.push(`${quote(column)} ASC NULLS FIRST`);
  }

  return windowRankQuery({
    rows: groupedQuery(aggregation, { before: BOUNDS.map(quote), after: extras }),
    partition,
    order,
    n: options.values.n as number,
    columns: namesOf(resultColumns(aggregation)).map(quote),
  });
}
