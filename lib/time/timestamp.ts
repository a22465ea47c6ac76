import { EventTimeError, show } from '../base/errors.js';
import { isDate } from '../base/key-id.js';
import { DAY } from './duration.js';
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
// The three patterns for dates capture alike after the date: hour, minute, second, fraction, zone.
const YEAR_FIRST =
  /^(\d{4})(?:-(?=\d+-)|\/(?=\d+\/))(\d\d?).(\d\d?)(?:(?:t| +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(?: *(z|utc|gmt|[+-]\d\d(?::?\d\d)?))?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+))?)?(z|[+-]\d\d(?:\d\d)?)?$/i;
const RFC_2822 =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun),\s*)?(\d\d?)\s+([a-z]{3})\s+(\d{4}|\d\d)\s+(\d\d?):(\d\d)(?::(\d\d)())?(?:\s+(z|utc?|gmt|[ecmp][sd]t|[+-]\d{4}))?(?:\s*\([^()]*\))?$/i;

type Groups = (string | undefined)[];

/** RFC 2822 in the shape of the other patterns. */
function matchMail(text: string): Groups | undefined {
  const match = RFC_2822.exec(text);
  if (!match) return;
  const [, day, name = '', year = '', ...rest] = match;
  const month = 'janfebmaraprmayjunjulaugsepoctnovdec'.indexOf(name.toLowerCase()) / 3 + 1;
  const century = year.length > 2 ? '' : +year < 50 ? '20' : '19';
  return [text, century + year, month % 1 ? '0' : String(month), day, ...rest];
}

/** Minutes ahead of UTC; NaN for an impossible offset. */
function zoneMinutes(zone: string): number {
  const sign = '- +'.indexOf(zone.charAt(0)) - 1;
  if (sign > -2) {
    const hours = +zone.slice(1, 3);
    const minutes = zone.length > 3 ? +zone.slice(-2) : 0;
    return hours < 24 && minutes < 60 ? sign * (hours * 60 + minutes) : NaN;
  }
  const american = 'ecmp'.indexOf(zone.charAt(0).toLowerCase());
  return american < 0 ? 0 : -60 * (american + (/d/i.test(zone) ? 4 : 5));
}

/** 400 years, after which the calendar repeats. `Date.UTC` reads the years 0 to 99 as 1900 to 1999. */
const CYCLE = 146_097 * DAY;

/** Events come many to a day, and `Date.UTC` costs more than all the rest of a usual timestamp. */
const lastDate = { number: 0, midnight: NaN };

/** NaN if there is no such date. */
function midnightOf(year: number, month: number, day: number): number {
  const number = (year * 100 + month) * 100 + day;
  if (number !== lastDate.number) {
    const midnight = Date.UTC(year + 400, month - 1, day);
    const exists = month > 0 && month < 13 && day > 0 && midnight < Date.UTC(year + 400, month);
    lastDate.number = number;
    lastDate.midnight = exists ? midnight - CYCLE : NaN;
  }
  return lastDate.midnight;
}

/** NaN if there is no such time. A leap second counts as the one before it, as in Temporal. */
function timeOfDay(hour: number, minute: number, second: number, millis: number): number {
  const time = ((hour * 60 + minute) * 60 + Math.min(second, 59)) * 1000 + millis;
  return minute > 59 || second > 60 || time > DAY ? NaN : time;
}

/** What `toISOString` and so JSON write. Its fields are in fixed places, and need no capturing. */
const USUAL = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{3})?Z$/;

const pairAt = (text: string, index: number): number =>
  text.charCodeAt(index) * 10 + text.charCodeAt(index + 1) - 48 * 11;

function parseUsual(text: string): number {
  const millis = text.length > 20 ? pairAt(text, 20) * 10 + text.charCodeAt(22) - 48 : 0;
  return (
    midnightOf(pairAt(text, 0) * 100 + pairAt(text, 2), pairAt(text, 5), pairAt(text, 8)) +
    timeOfDay(pairAt(text, 11), pairAt(text, 14), pairAt(text, 17), millis)
  );
}

function parseText(text: string, zone: Zone | undefined): number {
  const match: Groups | undefined = YEAR_FIRST.exec(text) ?? COMPACT.exec(text) ?? matchMail(text);
  if (!match) return DIGITS.test(text) ? +text : NaN;
  const field = (group: number): number => +(match[group] ?? 0);
  const fraction = match[7]?.slice(0, 6) ?? '';
  const micros = +fraction * 10 ** (6 - fraction.length);
  const reading =
    midnightOf(field(1), field(2), field(3)) +
    timeOfDay(field(4), field(5), field(6), Math.floor(micros / 1000));
  if (Number.isNaN(reading)) return NaN;
  const time = match[8] ? reading - zoneMinutes(match[8]) * 60_000 : (zone?.instantOf(reading) ?? reading);
  const exact = time + (micros % 1000) / 1000;
  // Far from 1970 a double rounds microseconds, which must not carry an event into the next window.
  return exact < time + 1 ? exact : time;
}

/** Epoch milliseconds, perhaps out of range; NaN for what is no timestamp at all. */
export function parseTimestamp(value: unknown, zone?: Zone): number {
  if (typeof value === 'string') return USUAL.test(value) ? parseUsual(value) : parseText(value.trim(), zone);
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
