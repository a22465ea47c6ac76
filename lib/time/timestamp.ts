import { EventTimeError, show } from '../base/errors.js';
import { isDate } from '../base/key-id.js';
import { parseDateText } from './timestamps/date-text.js';
import { isJsonDate, parseJsonDate } from './timestamps/json-date.js';
import type { Zone } from './zone.js';

/**
 * An instant: epoch milliseconds (a number, a bigint or a string of digits), a `Date`, an object with
 * `epochMilliseconds`, or an ISO 8601, year-first or RFC 2822 string. A string with no zone is read in
 * the operator's `timeZone`, never in the host's.
 *
 * @example
 * const same: Timestamp[] = [1586937900000, '2020-04-15 08:05', '2020-04-15T10:05:00+02:00'];
 */
export type Timestamp = number | bigint | string | Date | { readonly epochMilliseconds: number };

/** The years -9999 to 9999. */
export const isInRange = (time: number): boolean =>
  time >= -377_705_116_800_000 && time < 253_402_300_800_000;

const DIGITS = /^[+-]?\d+(\.\d+)?$/;

function parseText(text: string, zone: Zone | undefined): number {
  if (isJsonDate(text)) return parseJsonDate(text);
  const trimmed = text.trim();
  return DIGITS.test(trimmed) ? Number(trimmed) : parseDateText(trimmed, zone);
}

/** Epoch milliseconds, perhaps out of range; NaN for what is no timestamp at all. */
export function parseTimestamp(value: unknown, zone?: Zone): number {
  if (typeof value === 'string') return parseText(value, zone);
  if (typeof value === 'number' || typeof value === 'bigint' || isDate(value)) return Number(value);
  const time = (value as { epochMilliseconds?: unknown } | null | undefined)?.epochMilliseconds;
  return typeof time === 'number' ? time : NaN;
}

/** `time` is what `value` parsed as. */
export function invalidTimestamp(
  subject: string,
  value: unknown,
  time: number,
  advice?: string,
): EventTimeError {
  advice ??= Number.isFinite(time)
    ? 'It is past the year 9999: if it is in microseconds or nanoseconds, divide it'
    : "Use epoch milliseconds, a Date, or a real date with the year first, as in '2020-04-15 08:05'";
  return new EventTimeError('INVALID_TIMESTAMP', `${subject} ${show(value)} is invalid. ${advice}.`);
}
