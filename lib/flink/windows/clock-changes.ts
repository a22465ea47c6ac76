import { DAY } from '../../time/duration.js';
import type { Zone } from '../../time/zone.js';

/** A zone's move from one offset to another. */
export interface ClockChange {
  readonly at: number;
  readonly before: number;
  readonly after: number;
}

/** Shorter than any stay on an offset; Morocco's, over Ramadan, are the shortest that recur. */
const STRIDE = 14 * DAY;

/** The changes from one instant to a little past another, in order. */
export function clockChanges(zone: Zone, from: number, to: number): ClockChange[] {
  const changes: ClockChange[] = [];
  for (let time = from; time < to; time += STRIDE) {
    const before = zone.offsetAt(time);
    if (zone.offsetAt(time + STRIDE) === before) continue;
    let day = time;
    while (zone.offsetAt(day + DAY) === before) day += DAY;
    const at = zone.changeBetween(day, day + DAY);
    changes.push({ at, before, after: zone.offsetAt(at) });
  }
  return changes;
}
