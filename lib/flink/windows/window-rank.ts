import { as, fromQuery, instant, overWindow, quote, select } from '../sql/syntax.js';
import { BOUNDS, instantBounds } from './aggregation.js';

export const RANK = 'rank';

/** Flink ranks a window only up to a given place, which is an int. */
const MAX_RANK = 2 ** 31 - 1;

/** Flink tells windows apart by their ends, which sessions with different starts may share. So they need this too. */
export const sessionStart = (): string => instant(quote('window_start'));

/** Flink's Window Top-N. All but `n` is SQL. */
export interface WindowRank {
  /** A query that has the window's bounds among its columns. */
  readonly rows: string;
  /** What divides a window's rows into rankings. */
  readonly partition: readonly string[];
  readonly order: readonly string[];
  readonly n: number;
  /** What to return between the bounds and the rank. */
  readonly columns: readonly string[];
}

export function windowRankQuery({ rows, partition, order, n, columns }: WindowRank): string {
  const window = overWindow([...BOUNDS.map(quote), ...partition], order);
  const numbered = select(['*', as(`ROW_NUMBER() OVER ${window}`, RANK)], fromQuery(rows));
  return select(
    [...instantBounds(), ...columns, quote(RANK)],
    fromQuery(numbered),
    `WHERE ${quote(RANK)} <= ${Math.min(n, MAX_RANK)}`,
  );
}
