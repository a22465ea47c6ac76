import type { Zone } from '../zone.js';
import { parseOffsetText } from './offset.js';
import { midnightOf, timeOfDay } from './reading.js';
import { matchSpelling, type WrittenTime } from './spellings.js';

/** A second's fraction in whole microseconds. Further digits are cut off. */
function microsOf(fraction: string | undefined): number {
  return fraction ? Number(fraction.slice(0, 6).padEnd(6, '0')) : 0;
}

function instantOf(written: WrittenTime, zone: Zone | undefined): number {
  const { year, month, day, hour = 0, minute = 0, second = 0, offset } = written;
  const micros = microsOf(written.fraction);
  const millis = Math.floor(micros / 1000);
  const reading =
    midnightOf(year, month, day) + timeOfDay(Number(hour), Number(minute), Number(second), millis);
  if (Number.isNaN(reading)) return NaN;

  const time = offset ? reading - parseOffsetText(offset) : (zone?.instantOf(reading) ?? reading);
  const exact = time + (micros % 1000) / 1000;
  // Far from 1970 a double rounds microseconds, which must not carry an event into the next window.
  return exact < time + 1 ? exact : time;
}

/** The instant of a date and time in any known spelling, or NaN. One with no offset is read in `zone`. */
export function parseDateText(text: string, zone: Zone | undefined): number {
  const written = matchSpelling(text);
  return written ? instantOf(written, zone) : NaN;
}
