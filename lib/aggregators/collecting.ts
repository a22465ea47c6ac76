import { described } from '../base/description.js';
import { allInputs, type Aggregator, type Fold } from './aggregator.js';
import { isMissing, selectValue } from './values.js';
import type { NameIn, Picked, Reading, ValueSelector } from './selector-types.js';

/** `push` reserves room for 16 more, which would be most of the weight of a window with few events. */
export function append<V>(list: V[], value: V): V[] {
  if (list.length < 12) return list.concat([value]);
  list.push(value);
  return list;
}

/** Values in order of arrival, and the time of each. */
interface Lists {
  values: unknown[];
  times: number[];
}

/** A lone value goes without arrays, so that `limits.windows` of such windows fit in a 1 GB heap. */
export type Collected = Lists | { readonly value: unknown; readonly time: number } | undefined;

export function asLists(held: Collected): Lists {
  if (!held) return { values: [], times: [] };
  return 'values' in held ? held : { values: [held.value], times: [held.time] };
}

export function gather(held: Collected, value: unknown, time: number): Collected {
  if (!held) return { value, time };
  const lists = asLists(held);
  lists.values = append(lists.values, value);
  lists.times = append(lists.times, time);
  return lists;
}

/**
 * The events, or their selected values, in time order and then arrival order. This is the default
 * `aggregate`.
 *
 * @example
 * clicks$.pipe(session({ gap: '30m', time: 'at', key: 'user', aggregate: agg.collect('page') }));
 */
export function collect<T>(): Aggregator<T, T[]>;
export function collect<T, const S extends ValueSelector<T>>(of: S): Reading<T, NameIn<S>, Picked<T, S>[]>;
export function collect(of?: unknown): Fold {
  const selection = selectValue('collect', of);
  const fold: Fold<Collected> = {
    ...allInputs(selection),
    create: () => undefined,
    add(held, event, time) {
      const value = selection.read(event);
      return of !== undefined && isMissing(value) ? held : gather(held, value, time);
    },
    merge(into, later) {
      if (!later) return into;
      const { values, times } = asLists(later);
      return times.reduce((held, time, index) => gather(held, values[index], time), into);
    },
    result(held) {
      const { values, times } = asLists(held);
      const order = times.map((_, index) => index);
      order.sort((a, b) => (times[a] as number) - (times[b] as number));
      return order.map((index) => values[index]);
    },
    copies: true,
    heldEvents: (held) => asLists(held).times.length,
  };
  return described(fold, 'collect', of);
}
