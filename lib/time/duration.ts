import { refuse } from '../base/errors.js';
import { isPlainObject } from '../base/key-id.js';

/**
 * A length of time: milliseconds, a string (`'10s'`, `'1h30m'`, `'90 min'`, `'PT10M'`) or a date-fns
 * `Duration` object. Months and years serve only as `size`, `slide` or `step`.
 *
 * @example
 * const same: Duration[] = [5_400_000, '1.5h', '1h30m', '90 minutes', 'PT1H30M', { hours: 1, minutes: 30 }];
 */
export type Duration =
  | number
  | string
  | {
      years?: number;
      months?: number;
      weeks?: number;
      days?: number;
      hours?: number;
      minutes?: number;
      seconds?: number;
    };

/** A duration that keeps its calendar meaning. */
export interface Period {
  /** Months if `unit` says so, otherwise milliseconds. */
  readonly length: number;
  /** `'week'` if written in weeks alone: `'1w'` starts on a Monday, `'7d'` at the epoch. */
  readonly unit: 'ms' | 'week' | 'month';
}

export const DAY = 86_400_000;
export const WEEK = 7 * DAY;

const UNITS: readonly (readonly [RegExp, number, Period['unit']])[] = [
  [/^(ms|msecs?|millis?|milliseconds?)$/i, 1, 'ms'],
  [/^(s|secs?|seconds?)$/i, 1000, 'ms'],
  [/^(m|mins?|minutes?)$/i, 60_000, 'ms'],
  [/^(h|hrs?|hours?)$/i, 3_600_000, 'ms'],
  [/^(d|days?)$/i, DAY, 'ms'],
  [/^(w|wks?|weeks?)$/i, WEEK, 'week'],
  [/^(mos?|months?)$/i, 1, 'month'],
  [/^(y|yrs?|years?)$/i, 12, 'month'],
];

type Term = readonly [unit: string, amount: unknown];

const ISO =
  /^p(?:([\d.,]+)y)?(?:([\d.,]+)m)?(?:([\d.,]+)w)?(?:([\d.,]+)d)?(?:t(?=\d)(?:([\d.,]+)h)?(?:([\d.,]+)m)?(?:([\d.,]+)s)?)?$/i;
const TERM = /(\d+(?:\.\d+)?|\.\d+)\s*([a-z]+)(?:,?\s*(?:and\s+)?(?=[\d.]))?/giy;

/** No terms at all for text that is not a duration. */
function termsOf(text: string): Term[] {
  const iso = ISO.exec(text) as (string | undefined)[] | null;
  if (iso) {
    return ['y', 'mo', 'w', 'd', 'h', 'm', 's'].flatMap((unit, index): Term[] => {
      const amount = iso[index + 1];
      return amount ? [[unit, +amount.replace(',', '.')]] : [];
    });
  }
  const matches = [...text.matchAll(TERM)];
  const matched = matches.reduce((length, [term]) => length + term.length, 0);
  return matched === text.length ? matches.map(([, amount, unit]) => [unit as string, Number(amount)]) : [];
}

/** Any duration, of either sign. */
function parsePeriod(value: unknown, subject: string): Period {
  if (typeof value === 'number' && !Number.isNaN(value)) return { length: value, unit: 'ms' };
  const fail = (expected = "a duration such as 250, '10s', '1h30m' or 'PT5M'"): never =>
    refuse(subject, value, expected);

  let terms: Term[] = [];
  let sign = 1;
  if (typeof value === 'string') {
    const text = value.trim();
    if (text.startsWith('-')) sign = -1;
    terms = termsOf(text.replace(/^[+-]/, ''));
  } else if (isPlainObject(value)) {
    // date-fns writes a zero duration as {}.
    terms = [['ms', 0], ...Object.entries(value).filter(([, amount]) => amount !== undefined)];
  }
  if (!terms.length) fail();

  let length = 0;
  let unit: Period['unit'] | undefined;
  for (const [name, amount] of terms) {
    if (name === 'M') fail("written with 'm' for minutes or 'mo' for months, as 'M' is ambiguous");
    const [, scale, kind] = UNITS.find(([pattern]) => pattern.test(name)) ?? fail();
    if (!Number.isFinite(amount)) fail();
    if (!amount) continue;
    if (unit && (unit === 'month') !== (kind === 'month')) fail('in months and years alone, or without them');
    unit = unit && unit !== kind ? 'ms' : kind;
    length += sign * (amount as number) * scale;
  }
  if (!Number.isFinite(length)) fail();
  // 1.1 * 1000 is not 1100 in binary.
  return { length: length % 1 ? +length.toPrecision(15) : length, unit: unit ?? 'ms' };
}

function toMillis(value: unknown, subject: string, expected: string, test: (ms: number) => boolean): number {
  const { length, unit } = parsePeriod(value, subject);
  if (unit === 'month') refuse(subject, value, 'of a fixed length, so in days rather than months or years');
  return test(length) ? length : refuse(subject, value, expected);
}

/** Milliseconds to wait: zero or more, possibly for ever. */
export const parseDelay = (value: unknown, subject: string): number =>
  toMillis(value, subject, '0 or more', (ms) => ms >= 0);

/** A finite, positive number of milliseconds. */
export const parseInterval = (value: unknown, subject: string): number =>
  toMillis(value, subject, 'finite and above 0', (ms) => ms > 0 && ms < Infinity);

export const parseOffset = (value: unknown, subject: string): number =>
  toMillis(value, subject, 'whole milliseconds', Number.isSafeInteger);

/** A `size`, `slide` or `step`. Whole and bounded, so that every boundary is exact. */
export function parseSize(value: unknown, subject: string): Period {
  const period = parsePeriod(value, subject);
  const { length, unit } = period;
  const valid = Number.isInteger(length) && length > 0 && length <= (unit === 'month' ? 1.2e6 : 3.2e15);
  return valid
    ? period
    : refuse(subject, value, 'whole milliseconds or months, above 0 and up to 100,000 years');
}
