// Where windows begin and end. In UTC that is arithmetic, but in a time zone a boundary is a reading of the
// local clock, which may be skipped or shown twice. On the day that Madrid's clocks go from 02:00 to 03:00:
//
//   a grid of 1d   00:00, and 23 hours later 00:00
//   a grid of 2h   00:00, 03:00 (in place of 02:00), 04:00

import { DAY, type Period } from './duration.js';
import type { Zone } from './zone.js';

/** An endless series of window boundaries, all of them whole milliseconds. */
export interface Grid {
  /** The last boundary at or before `time`. */
  floor(time: number): number;
  /** The first boundary after `time`. */
  next(time: number): number;
  /** The boundary `count` before a boundary. */
  back(boundary: number, count: number): number;
}

/** A grid whose boundaries can be numbered. */
function numbered(indexOf: (time: number) => number, at: (index: number) => number): Grid {
  return {
    floor: (time) => at(indexOf(time)),
    next: (time) => at(indexOf(time) + 1),
    back: (boundary, count) => at(indexOf(boundary) - count),
  };
}

function fixedGrid(length: number, offset: number): Grid {
  const origin = offset % length;
  return numbered(
    // Flooring first keeps the division exact for a time a hair below a boundary.
    (time) => Math.floor((Math.floor(time) - origin) / length),
    // Adding 0 turns -0 into 0.
    (index) => index * length + origin + 0,
  );
}

function monthGrid(months: number, offset: number): Grid {
  return numbered(
    (time) => {
      const date = new Date(Math.floor(time) - offset);
      return Math.floor(((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth()) / months);
    },
    (index) => Date.UTC(1970, index * months) + offset,
  );
}

/** A day or longer: a reading is a boundary once, when the clock first reaches or passes it. */
function longGrid(readings: Grid, zone: Zone): Grid {
  const reached = (reading: number): number => {
    const time = zone.instantOf(reading);
    const skippedBy = time + zone.offsetAt(time) - reading;
    return skippedBy ? zone.changeBetween(time - skippedBy, time) : time;
  };
  const lastReached = (time: number): number => {
    const reading = readings.floor(time + zone.offsetAt(time));
    // A clock that was put back may show less than it has already reached.
    return reached(readings.next(reading)) <= time ? readings.next(reading) : reading;
  };
  return {
    floor: (time) => reached(lastReached(time)),
    next: (time) => reached(readings.next(lastReached(time))),
    back(boundary, count) {
      const guess = reached(readings.back(lastReached(boundary), count));
      if (zone.offsetAt(boundary) - zone.offsetAt(guess - 1) < DAY / 2) return guess;
      // The zone skipped a day in between, so two readings may share one boundary.
      for (let step = 0; step < count; step++) boundary = reached(lastReached(boundary - 1));
      return boundary;
    },
  };
}

/** Under a day: a reading is a boundary each time the clock shows it, or when the clock skips it. */
function shortGrid(readings: Grid, zone: Zone, length: number): Grid {
  const floor = (time: number): number => {
    const offset = zone.offsetAt(time);
    const boundary = readings.floor(time + offset) - offset;
    const oldOffset = zone.offsetAt(boundary);
    if (oldOffset === offset) return boundary;
    const change = zone.changeBetween(boundary, time);
    return boundary + offset >= change + oldOffset ? change : floor(change - 1);
  };
  const next = (time: number): number => {
    const offset = zone.offsetAt(time);
    const boundary = readings.next(time + offset) - offset;
    if (zone.offsetAt(boundary) === offset) return boundary;
    const change = zone.changeBetween(time, boundary);
    return floor(change) === change ? change : next(change);
  };
  const back = (boundary: number, count: number): number => {
    while (count > 0) {
      // Leaps up to a day at a time, and walks only across a clock change.
      let leap = Math.min(count, Math.floor(DAY / length));
      while (leap > 1 && zone.offsetAt(boundary - leap * length) !== zone.offsetAt(boundary)) {
        leap = Math.floor(leap / 2);
      }
      boundary = leap > 1 ? boundary - leap * length : floor(boundary - 1);
      count -= leap;
    }
    return boundary;
  };
  return { floor, next, back };
}

/** The instants at which a zone's clock (UTC's without one) reads a multiple of `period`, plus `offset`. */
export function createGrid({ length, unit }: Period, offset: number, zone: Zone | undefined): Grid {
  const readings = unit === 'month' ? monthGrid(length, offset) : fixedGrid(length, offset);
  if (!zone) return readings;
  const isUnderADay = unit !== 'month' && length < DAY;
  return isUnderADay ? shortGrid(readings, zone, length) : longGrid(readings, zone);
}
