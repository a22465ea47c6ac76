import { described } from '../base/description.js';
import { checkChoice, checkCount } from '../base/options.js';
import type { Aggregator, Fold } from './aggregator.js';
import {
  isMissing,
  numberReader,
  valueReader,
  type NumberSelector,
  type ValueSelector,
  type Picked,
} from './values.js';

/** Never changed once made, so accumulators may share one. */
interface Candidate {
  readonly score: number;
  readonly time: number;
  readonly value: unknown;
}

/** Whether a newcomer, which arrived later, goes ahead of a candidate. */
type Beats = (score: number, time: number, held: Candidate) => boolean;

const higher: Beats = (score, time, held) => score > held.score || (score === held.score && time < held.time);

/** Keeps the best `n` values, best first. `scoreOf` gives NaN for an event to skip. */
function best(
  n: number,
  scoreOf: (event: unknown) => number,
  beats: Beats,
  valueOf?: (event: unknown) => unknown,
): Fold<Candidate[]> {
  const admits = (held: Candidate[], score: number, time: number): boolean =>
    held.length < n || beats(score, time, held[n - 1] as Candidate);
  const insert = (held: Candidate[], newcomer: Candidate): Candidate[] => {
    if (!held.length) return [newcomer];
    let place = Math.min(held.length, n - 1);
    for (; place && beats(newcomer.score, newcomer.time, held[place - 1] as Candidate); place--) {
      held[place] = held[place - 1] as Candidate;
    }
    held[place] = newcomer;
    return held;
  };
  return {
    create: () => [],
    add(held, event, time) {
      const score = scoreOf(event);
      if (score !== score || !admits(held, score, time)) return held;
      const value = valueOf ? valueOf(event) : event;
      return valueOf && isMissing(value) ? held : insert(held, { score, time, value });
    },
    merge: (into, later) =>
      later.reduce((held, each) => (admits(held, each.score, each.time) ? insert(held, each) : held), into),
    result: (held) => held[0]?.value,
  };
}

function byScore(name: string, n: number, by: unknown, sign: number): Fold<Candidate[]> {
  const read = numberReader(name, by);
  return best(n, (event) => sign * read(event), higher);
}

/**
 * The event with the least value. Ties go to the earlier event time, then the earlier arrival.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.minBy('price') }));
 */
export function minBy<T>(by: NumberSelector<T>): Aggregator<T, T | undefined> {
  return described(byScore('minBy', 1, by, -1), 'minBy', by) as Aggregator<T, T | undefined>;
}

/**
 * The event with the greatest value. Ties go to the earlier event time, then the earlier arrival.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.maxBy('price') }));
 */
export function maxBy<T>(by: NumberSelector<T>): Aggregator<T, T | undefined> {
  return described(byScore('maxBy', 1, by, 1), 'maxBy', by) as Aggregator<T, T | undefined>;
}

/**
 * The best `n` events, best first, in memory for `n`. `order` defaults to `'desc'`. Ties go to the
 * earlier event time, then the earlier arrival.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.topN(3, 'price') }));
 */
export function topN<T>(n: number, by: NumberSelector<T>, order?: 'asc' | 'desc'): Aggregator<T, T[]> {
  const sign = checkChoice(order, 'agg.topN: order', ['desc', 'asc']) === 'desc' ? 1 : -1;
  const ranking: Fold<Candidate[]> = {
    ...byScore('topN', checkCount(n, 'agg.topN: n'), by, sign),
    result: (held) => held.map((each) => each.value),
    heldEvents: (held) => held.length,
  };
  return described(ranking, 'topN', n, by, order) as Aggregator<T, T[]>;
}

/**
 * The earliest event by event time, or the earliest selected value. It is what `collect` lists first.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: { open: agg.first('price') } }));
 */
export function first<T>(): Aggregator<T, T | undefined>;
export function first<T, const S extends ValueSelector<T>>(of: S): Aggregator<T, Picked<T, S> | undefined>;
export function first(of?: unknown): Fold {
  return described(
    best(1, () => 0, higher, valueReader('first', of)),
    'first',
    of,
  );
}

/**
 * The latest event by event time, or the latest selected value. It is what `collect` lists last, so of
 * two events with one time it is the later to arrive.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: { close: agg.last('price') } }));
 */
export function last<T>(): Aggregator<T, T | undefined>;
export function last<T, const S extends ValueSelector<T>>(of: S): Aggregator<T, Picked<T, S> | undefined>;
export function last(of?: unknown): Fold {
  const later: Beats = (_score, time, held) => time >= held.time;
  return described(
    best(1, () => 0, later, valueReader('last', of)),
    'last',
    of,
  );
}
