import { described } from '../base/description.js';
import { refuse } from '../base/errors.js';
import { toId } from '../base/key-id.js';
import { KeyMap, type Keyed } from '../base/key-map.js';
import { toReader, type Selector } from '../base/selector.js';
import type { Aggregator, Fold } from './aggregator.js';
import { isMissing, numberReader, valueReader, type NumberSelector, type Picked } from './values.js';

/** A first `push` would reserve room for 17, which is most of the weight of a window with one event. */
export function append<V>(list: V[], value: V): V[] {
  if (!list.length) return [value];
  list.push(value);
  return list;
}

const appendAll = <V>(into: V[], later: V[]): V[] => later.reduce<V[]>(append, into);

interface Collected {
  values: unknown[];
  times: number[];
}

/**
 * The events, or their selected values, in time order and then arrival order. This is the default
 * `aggregate`.
 *
 * @example
 * clicks$.pipe(session({ gap: '30m', time: 'at', key: 'user', aggregate: agg.collect('page') }));
 */
export function collect<T>(): Aggregator<T, T[]>;
export function collect<T, const S extends Selector<NoInfer<T>>>(of: S): Aggregator<T, Picked<T, S>[]>;
export function collect(of?: unknown): Fold {
  const read = valueReader('collect', of);
  const collecting: Fold<Collected> = {
    create: () => ({ values: [], times: [] }),
    add(held, event, time) {
      const value = read(event);
      if (of === undefined || !isMissing(value)) {
        held.values = append(held.values, value);
        held.times = append(held.times, time);
      }
      return held;
    },
    merge: (into, later) => ({
      values: appendAll(into.values, later.values),
      times: appendAll(into.times, later.times),
    }),
    result: ({ values, times }) =>
      times
        .map((_, index) => index)
        .sort((a, b) => (times[a] as number) - (times[b] as number))
        .map((index) => values[index]),
    heldEvents: (held) => held.times.length,
  };
  return described(collecting, 'collect', of);
}

/**
 * The exact quantile `q` (0 to 1), interpolated between the two nearest values; `undefined` for none.
 * It keeps every value.
 *
 * @example
 * requests$.pipe(tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.quantile(0.99, 'latency') }));
 */
export function quantile<T>(q: number, of: NumberSelector<T>): Aggregator<T, number | undefined> {
  if (!(Number.isFinite(q) && q >= 0 && q <= 1)) refuse('agg.quantile: q', q, 'a number from 0 to 1');
  const read = numberReader('quantile', of);
  const sorting: Fold<number[]> = {
    create: () => [],
    add(values, event) {
      const value = read(event);
      return value === value ? append(values, value) : values;
    },
    merge: appendAll,
    result(values) {
      const sorted = new Float64Array(values).sort();
      const position = q * (sorted.length - 1);
      const low = sorted[Math.floor(position)] as number;
      const high = sorted[Math.ceil(position)] as number;
      return low === high ? low : low + (high - low) * (position % 1);
    },
    heldEvents: (values) => values.length,
  };
  return described(sorting, 'quantile', q, of) as Aggregator<T, number | undefined>;
}

/**
 * The exact number of different values, which compare as keys do.
 *
 * @example
 * clicks$.pipe(tumblingEventTime({ size: '1d', time: 'at', aggregate: agg.countDistinct('user') }));
 */
export function countDistinct<T>(of: Selector<NoInfer<T>>): Aggregator<T, number> {
  const read = toReader(of, 'agg.countDistinct: the selector');
  const size = (seen: KeyMap<Keyed>): number => seen.size;
  const counting: Fold<KeyMap<Keyed>> = {
    create: () => new KeyMap(),
    add(seen, event) {
      const id = toId(read(event));
      if (!isMissing(id) && !seen.get(id)) seen.add({ id });
      return seen;
    },
    merge(into, later) {
      for (const entry of later.values()) if (!into.get(entry.id)) into.add(entry);
      return into;
    },
    result: size,
    heldEvents: size,
  };
  return described(counting, 'countDistinct', of) as Aggregator<T, number>;
}
