import type { Options } from '../../base/options.js';
import { readAggregates, type Aggregate } from '../aggregates/aggregates.js';
import { operandsOf } from '../aggregates/operands.js';
import { within, type Column, type Input, type Rows } from '../input.js';
import { namesOf, readKeys, type Keys } from '../keys.js';
import { ColumnNames } from '../sql/names.js';
import { as, clauseOf, instant, nullLike, quote, quoteAll, select, unionAll } from '../sql/syntax.js';
import { fromWindows, type Windows } from './windows.js';

/** A window operator, as far as Flink SQL can follow it. */
export interface Aggregation {
  readonly owner: string;
  readonly input: Rows;
  readonly windows: Windows;
  readonly keys: Keys;
  readonly aggregates: readonly Aggregate[];
  /** Columns that divide the rows as the key does, but are not returned. */
  readonly hiddenKeys?: readonly string[];
  /** Conditions that a result must meet. */
  readonly having?: readonly string[];
}

export const BOUNDS = ['window_start', 'window_end'];

/** The first columns of a finished query. */
export const instantBounds = (): string[] => BOUNDS.map((bound) => as(instant(quote(bound)), bound));

export function readAggregation(options: Options, input: Input, windows: Windows): Aggregation {
  return {
    owner: options.owner,
    input,
    windows,
    keys: readKeys(options, input),
    aggregates: readAggregates(options, operandsOf(input)),
  };
}

/** The columns after the window's bounds, with their paths in a result. */
export function resultColumns({ keys, aggregates }: Aggregation): Column[] {
  return [...within('key', keys.columns), ...within('value', aggregates)];
}

/** Claims those columns' names, which must differ from each other, from the bounds and from `others`. */
export function claimColumns(
  { owner, keys, aggregates }: Aggregation,
  others: readonly string[] = [],
): ColumnNames {
  const names = new ColumnNames([...BOUNDS, ...others]);
  for (const { name } of keys.columns) names.claim(name, `${owner}: key`);
  for (const { name } of aggregates) names.claim(name, `${owner}: aggregate`);
  return names;
}

/** What a grouped query returns beside the key and the aggregates, and which of a window's columns it needs for that. */
export interface Extras {
  readonly before?: readonly string[];
  readonly after?: readonly string[];
  readonly windowColumns?: readonly string[];
}

export function groupedQuery(aggregation: Aggregation, extras: Extras): string {
  const { input, windows, keys, aggregates, hiddenKeys = [], having = [] } = aggregation;
  const { before = [], after = [], windowColumns = BOUNDS } = extras;
  const allKeys = namesOf(keys.columns);

  /** `groups` is the SQL that groups by the columns of `set`. The other key columns are NULL. */
  function query(set: readonly string[], groups: readonly string[] = set.map(quote)): string {
    const keyOf = (name: string): string =>
      set.includes(name) ? quote(name) : nullLike(`MAX(${quote(name)})`);
    return select(
      [
        ...before,
        ...allKeys.map((name) => as(keyOf(name), name)),
        ...aggregates.map(({ expression, name }) => as(expression, name)),
        ...after,
      ],
      fromWindows(input, windows, [...set, ...hiddenKeys]),
      `GROUP BY ${[quoteAll(windowColumns), ...groups, ...hiddenKeys.map(quote)].join(', ')}`,
      ...clauseOf('HAVING', having),
    );
  }

  // Where a session ends depends on the key, so each set needs windows of its own.
  if (windows.name === 'SESSION') return unionAll(keys.sets.map((set) => query(set)));
  if (keys.sets.length === 1) return query(allKeys);
  const sets = keys.sets.map((set) => `(${quoteAll(set)})`);
  return query(allKeys, [`GROUPING SETS (${sets.join(', ')})`]);
}

/** The query of a window operator that nothing follows. */
export function aggregationQuery(aggregation: Aggregation): string {
  claimColumns(aggregation);
  return groupedQuery(aggregation, { before: instantBounds() });
}
