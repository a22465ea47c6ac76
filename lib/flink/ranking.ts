import { show } from '../base/errors.js';
import type { Options } from '../base/options.js';
import { aggregationQuery, BOUNDS, columnsOf, INSTANT_BOUNDS, type Aggregation } from './aggregation.js';
import { as, fromQuery, indent, instant, quote, select } from './syntax.js';
import { unsupported } from './unsupported.js';

export const RANK = 'rank';

/** Flink ranks a window only up to a given place, which is an int. */
const MAX_RANK = 2 ** 31 - 1;

function scoreColumn(options: Options, { aggregates }: Aggregation): string {
  const { by } = options.values;
  if (typeof by === 'function') unsupported(options.subject('by'), 'it is a function; name an aggregate');
  const score = aggregates.find(({ field }) => field === by);
  const fields = aggregates.flatMap(({ field }) => (field === undefined ? [] : [show(field)]));
  const expected = fields.length ? `one of ${fields.join(', ')}` : 'left out for a lone aggregator';
  return score ? score.column : options.refuse('by', expected);
}

function partitionFields(options: Options, { keys }: Aggregation): string[] {
  const { partitionBy } = options.values;
  if (partitionBy === undefined) return [];
  if (typeof partitionBy !== 'string') {
    unsupported(options.subject('partitionBy'), 'it is a function; name a field of the key');
  }
  const valid = keys.composite && keys.fields.includes(partitionBy);
  return valid
    ? [partitionBy]
    : options.refuse('partitionBy', 'a field of a key that is a list or grouping sets');
}

/**
 * The key's fields in the order that settles ties. The operator compares two keys value by value, which SQL can
 * do only if each place holds the same field in every set.
 */
function tieFields({ owner, keys }: Aggregation): readonly string[] {
  const longest = keys.sets.reduce((best, set) => (set.length > best.length ? set : best));
  if (keys.sets.every((set) => set.every((field, place) => field === longest[place]))) return longest;
  unsupported(
    `${owner}: key`,
    'windowTopN there can settle ties only among sets that begin alike, as those of rollup do; rank each set on its own',
  );
}

function checkRankable(options: Options, { owner, keys, windows }: Aggregation): void {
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
  const columns = columnsOf(aggregation);

  const extras = new Set<string>();
  /** Adds a column to the grouped query for the ranking alone, and returns its quoted name. */
  const extra = (expression: string, name: string): string => {
    if (columns.includes(name)) return extra(expression, `_${name}`);
    extras.add(as(expression, name));
    return quote(name);
  };
  // A rolled-up field and a null one are both NULL, but they sort and partition apart.
  const rolledUp = (field: string): string[] =>
    keys.sets.every((set) => set.includes(field))
      ? []
      : [extra(`GROUPING(${quote(field)})`, `rolled_up_${keys.fields.indexOf(field)}`)];

  const partition = [
    ...BOUNDS.map(quote),
    // Flink tells windows apart by their ends, which sessions with different starts may share.
    ...(windows.name === 'SESSION' ? [extra(instant('window_start'), 'session_start')] : []),
    ...partitionFields(options, aggregation).flatMap((field) => [...rolledUp(field), quote(field)]),
  ];
  const direction = options.choice('order', ['desc', 'asc']).toUpperCase();
  const order = [
    `${quote(scoreColumn(options, aggregation))} ${direction} NULLS LAST`,
    ...tieFields(aggregation).flatMap((field) => [
      ...rolledUp(field).map((flag) => `${flag} DESC`),
      `${quote(field)} ASC NULLS FIRST`,
    ]),
  ];

  const over = indent(`PARTITION BY ${partition.join(', ')}\nORDER BY ${order.join(', ')}`);
  const numbered = select(
    ['*', as(`ROW_NUMBER() OVER (\n${over}\n)`, RANK)],
    fromQuery(aggregationQuery(aggregation, BOUNDS.map(quote), [...extras])),
  );
  return select(
    [...INSTANT_BOUNDS, ...columns.map(quote), quote(RANK)],
    fromQuery(numbered),
    `WHERE ${quote(RANK)} <= ${Math.min(options.values.n as number, MAX_RANK)}`,
  );
}
