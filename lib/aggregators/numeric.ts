import { described } from '../base/description.js';
import type { Aggregator } from './aggregator.js';
import { isMissing, numberReader, valueReader, type NumberSelector, type ValueSelector } from './values.js';

type Read = (event: unknown) => number;

// These accumulators are objects changed in place: V8 would allocate for each bare fraction returned.
function extreme(read: Read, sign: number): Aggregator<unknown, number | undefined, { best: number }> {
  // NaN stands for "no value", on either side.
  const offer = (held: { best: number }, value: number): { best: number } => {
    if (sign * value > sign * held.best || held.best !== held.best) held.best = value;
    return held;
  };
  return {
    create: () => ({ best: NaN }),
    add: (held, event) => offer(held, read(event)),
    merge: (into, later) => offer(into, later.best),
    result: ({ best }) => (best === best ? best : undefined),
  };
}

interface Moments {
  count: number;
  mean: number;
  squares: number;
}

/** Chan's update, which stays accurate where a sum of squares would cancel. */
function absorb(into: Moments, count: number, mean: number, squares: number): Moments {
  if (!count) return into;
  const share = count / (into.count + count);
  const distance = mean - into.mean;
  into.squares += squares + into.count * share * distance * distance;
  into.mean += distance * share;
  into.count += count;
  return into;
}

function spread(
  read: Read,
  finish: (variance: number) => number,
): Aggregator<unknown, number | undefined, Moments> {
  return {
    create: () => ({ count: 0, mean: 0, squares: 0 }),
    add(moments, event) {
      const value = read(event);
      return absorb(moments, value === value ? 1 : 0, value, 0);
    },
    merge: (into, later) => absorb(into, later.count, later.mean, later.squares),
    result: ({ count, squares }) => (count > 1 ? finish(squares / (count - 1)) : undefined),
  };
}

/**
 * Counts the events or, with a selector, its values that are not `null` or `undefined`.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.count() }));
 */
export function count<T>(of?: ValueSelector<T>): Aggregator<T, number> {
  const read = of === undefined ? undefined : valueReader('count', of);
  const counting: Aggregator<T, number, number> = {
    create: () => 0,
    add: (total, event) => (read && isMissing(read(event)) ? total : total + 1),
    merge: (into, later) => into + later,
    result: (total) => total,
  };
  return described(counting, 'count', of);
}

/**
 * The sum of the values; 0 for none.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.sum('price') }));
 */
export function sum<T>(of: NumberSelector<T>): Aggregator<T, number> {
  const read = numberReader('sum', of);
  const summing: Aggregator<T, number, { total: number }> = {
    create: () => ({ total: 0 }),
    add(held, event) {
      const value = read(event);
      if (value === value) held.total += value;
      return held;
    },
    merge(into, later) {
      into.total += later.total;
      return into;
    },
    result: ({ total }) => total,
  };
  return described(summing, 'sum', of);
}

/**
 * The arithmetic mean; `undefined` for no values.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.mean('price') }));
 */
export function mean<T>(of: NumberSelector<T>): Aggregator<T, number | undefined> {
  const read = numberReader('mean', of);
  const averaging: Aggregator<T, number | undefined, { count: number; total: number }> = {
    create: () => ({ count: 0, total: 0 }),
    add(held, event) {
      const value = read(event);
      if (value === value) {
        held.count++;
        held.total += value;
      }
      return held;
    },
    merge(into, later) {
      into.count += later.count;
      into.total += later.total;
      return into;
    },
    result: ({ count, total }) => (count ? total / count : undefined),
  };
  return described(averaging, 'mean', of);
}

/**
 * The least value; `undefined` for none.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.min('price') }));
 */
export function min<T>(of: NumberSelector<T>): Aggregator<T, number | undefined> {
  return described(extreme(numberReader('min', of), -1), 'min', of);
}

/**
 * The greatest value; `undefined` for none.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.max('price') }));
 */
export function max<T>(of: NumberSelector<T>): Aggregator<T, number | undefined> {
  return described(extreme(numberReader('max', of), 1), 'max', of);
}

/**
 * The sample variance; `undefined` for fewer than two values.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.variance('price') }));
 */
export function variance<T>(of: NumberSelector<T>): Aggregator<T, number | undefined> {
  return described(spread(numberReader('variance', of), Number), 'variance', of);
}

/**
 * The sample standard deviation; `undefined` for fewer than two values.
 *
 * @example
 * bids$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.stddev('price') }));
 */
export function stddev<T>(of: NumberSelector<T>): Aggregator<T, number | undefined> {
  return described(spread(numberReader('stddev', of), Math.sqrt), 'stddev', of);
}
