// What `collect` holds: values in order of arrival, and the time of each. A window may have one event or a
// million. An array for one would outweigh it, and an array that grows to a million is copied and traced by
// the garbage collector again and again. So the form follows the count:
//
//   one value     { value, time }
//   some          { values, times }
//   many          { values, times, full: [{ values, times }, ...] }

/** `push` reserves room for 16 more, which would be most of the weight of a window with few events. */
export function append<V>(list: V[], value: V): V[] {
  if (list.length < 12) return list.concat([value]);
  list.push(value);
  return list;
}

const BLOCK_SIZE = 1024;

interface Block {
  values: unknown[];
  times: number[];
}

interface LastBlock extends Block {
  /** The blocks before this one, oldest first. */
  readonly full?: Block[];
}

/** A lone value goes without arrays, so that `limits.windows` of such windows fit in a 1 GB heap. */
export type Collected = LastBlock | { readonly value: unknown; readonly time: number } | undefined;

export function gather(held: Collected, value: unknown, time: number): Collected {
  if (!held) return { value, time };
  if (!('values' in held)) return { values: [held.value, value], times: [held.time, time] };
  if (held.times.length === BLOCK_SIZE) {
    const { values, times, full = [] } = held;
    full.push({ values, times });
    return { values: [value], times: [time], full };
  }
  held.values = append(held.values, value);
  held.times = append(held.times, time);
  return held;
}

export function gatherAll(into: Collected, later: Collected): Collected {
  let held = into;
  for (const { values, times } of blocksOf(later)) {
    held = times.reduce((sofar, time, index) => gather(sofar, values[index], time), held);
  }
  return held;
}

export function countOf(held: Collected): number {
  if (!held) return 0;
  if (!('values' in held)) return 1;
  return (held.full?.length ?? 0) * BLOCK_SIZE + held.times.length;
}

/** A new array of the values, in order of arrival. */
export function valuesOf(held: Collected): unknown[] {
  return concatAll(blocksOf(held).map(({ values }) => values));
}

/** A new array of the times, in order of arrival. */
export function timesOf(held: Collected): number[] {
  return concatAll(blocksOf(held).map(({ times }) => times));
}

export function arrivedInOrder(held: Collected): boolean {
  let previous = -Infinity;
  for (const { times } of blocksOf(held)) {
    for (const time of times) {
      if (time < previous) return false;
      previous = time;
    }
  }
  return true;
}

function blocksOf(held: Collected): Block[] {
  if (!held) return [];
  if (!('values' in held)) return [{ values: [held.value], times: [held.time] }];
  return held.full ? [...held.full, held] : [held];
}

/** `flat` does the same, but an element at a time. */
function concatAll<V>(arrays: V[][]): V[] {
  return ([] as V[]).concat(...arrays);
}
