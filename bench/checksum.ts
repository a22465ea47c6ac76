import { ORIGIN, type Event } from './stream.js';

/** Sums over all results, which a wrong value, window or key changes. */
export class Checksum {
  rows = 0;
  total = 0;
  ends = 0;
  keyed = 0;

  add(key: string, end: number, value: number): void {
    this.rows++;
    this.total += value;
    this.ends += end - ORIGIN;
    this.keyed += value * key.charCodeAt(key.length - 1);
  }
}

/** The right answer for windows on a grid, from a plain loop. `endsOf` gives the ends of a slice's windows. */
export function gridChecksum(
  events: readonly Event[],
  slice: number,
  endsOf: (start: number) => number[],
): Checksum {
  const addTo = (table: Map<number, Map<string, number>>, time: number, key: string, value: number): void => {
    const sums = table.get(time) ?? new Map<string, number>();
    table.set(time, sums.set(key, (sums.get(key) ?? 0) + value));
  };
  const slices = new Map<number, Map<string, number>>();
  for (const { key, time, value } of events) addTo(slices, time - (time % slice), key, value);
  const windows = new Map<number, Map<string, number>>();
  for (const [start, sums] of slices) {
    for (const end of endsOf(start)) for (const [key, sum] of sums) addTo(windows, end, key, sum);
  }
  const checksum = new Checksum();
  for (const [end, sums] of windows) for (const [key, sum] of sums) checksum.add(key, end, sum);
  return checksum;
}

/** The same for sessions, of events in order. */
export function sessionChecksum(events: readonly Event[], gap: number): Checksum {
  const checksum = new Checksum();
  const open = new Map<string, { end: number; sum: number }>();
  for (const { key, time, value } of events) {
    const last = open.get(key);
    const continues = last !== undefined && time <= last.end;
    if (last && !continues) checksum.add(key, last.end, last.sum);
    open.set(key, { end: time + gap, sum: value + (continues ? last.sum : 0) });
  }
  for (const [key, { end, sum }] of open) checksum.add(key, end, sum);
  return checksum;
}
