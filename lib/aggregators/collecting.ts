import { described } from '../base/description.js';
import { refuse } from '../base/errors.js';
import { toId } from '../base/key-id.js';
import { KeyMap, type Keyed } from '../base/key-map.js';
import { toReader } from '../base/selector.js';
import type { Aggregator, Fold } from './aggregator.js';
import {
  isMissing,
  numberReader,
  valueReader,
  type NumberSelector,
  type ValueSelector,
  type Picked,
} from './values.js';

/** `push` reserves room for 16 more, which would be most of the weight of a window with few events. */
export function append<V>(list: V[], value: V): V[] {
  if (list.length < 12) return list.concat([value]);
  list.push(value);
  return list;
}

const appendAll = <V>(into: V[], later: V[]): V[] => later.reduce<V[]>(append, into);

interface Many {
  values: unknown[];
  times: number[];
}

/** A lone value goes without arrays, so that `limits.windows` of such windows fit in a 1 GB heap. */
type Collected = Many | { readonly value: unknown; readonly time: number } | undefined;

function spread(held: Collected): Many {
  if (!held) return { values: [], times: [] };
  return 'values' in held ? held : { values: [held.value], times: [held.time] };
}

function gather(held: Collected, value: unknown, time: number): Collected {
  if (!held) return { value, time };
  const many = spread(held);
  many.values = append(many.values, value);
  many.times = append(many.times, time);
  return many;
}

/**
 * The events, or their selected values, in time order and then arrival order. This is the default
 * `aggregate`.
 *
 * @example
 * clicks$.pipe(session({ gap: '30m', time: 'at', key: 'user', aggregate: agg.collect('page') }));
 */
export function collect<T>(): Aggregator<T, T[]>;
export function collect<T, const S extends ValueSelector<T>>(of: S): Aggregator<T, Picked<T, S>[]>;
export function collect(of?: unknown): Fold {
  const read = valueReader('collect', of);
  const collecting: Fold<Collected> = {
    create: () => undefined,
    add(held, event, time) {
      const value = read(event);
      return of !== undefined && isMissing(value) ? held : gather(held, value, time);
    },
    merge(into, later) {
      const { values, times } = spread(later);
      return times.reduce((held, time, index) => gather(held, values[index], time), into);
    },
    result(held) {
      const { values, times } = spread(held);
      const order = times
        .map((_, index) => index)
        .sort((a, b) => (times[a] as number) - (times[b] as number));
      return order.map((index) => values[index]);
    },
    copies: true,
    heldEvents: (held) => spread(held).times.length,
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
    copies: true,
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
export function countDistinct<T>(of: ValueSelector<T>): Aggregator<T, number> {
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
    copies: true,
    heldEvents: size,
  };
  return described(counting, 'countDistinct', of) as Aggregator<T, number>;
}
