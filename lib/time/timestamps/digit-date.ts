// A string of digits may be a date with its punctuation left out, or a count of milliseconds:
//
//   '20250603140709'   3 June 2025 at 14:07:09, or the year 2611
//   '202506031407'     3 June 2025 at 14:07, or 1976
//   '20250603'         3 June 2025, or 1 January 1970
//
// No feed means the year 2611, so fourteen digits are a date. For the other two both readings are likely.

import type { Zone } from '../zone.js';
import { instantOf } from './date-text.js';
import { yearFirstFields } from './spellings.js';

/** The years 1900 to 2199. */
const DIGIT_DATE = /^((?:19|20|21)\d\d)(\d\d)(\d\d)(?:(\d\d)(\d\d)(?:(\d\d)(?:\.(\d+))?)?)?$/;

export interface DigitDate {
  readonly time: number;
  /** Whether the digits could as well be epoch milliseconds. */
  readonly isAmbiguous: boolean;
}

/** Undefined unless the digits spell a date and time that exists. */
export function matchDigitDate(digits: string, zone: Zone | undefined): DigitDate | undefined {
  const match = DIGIT_DATE.exec(digits);
  if (!match) return undefined;
  const written = yearFirstFields(match);
  const time = instantOf(written, zone);
  return Number.isNaN(time) ? undefined : { time, isAmbiguous: written.second === undefined };
}
