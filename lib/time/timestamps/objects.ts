// Timestamps that are objects. Those of other libraries are recognised by their shape, so that none of
// the libraries has to be imported.

import { isDate } from '../../base/key-id.js';
import { hasMethod } from '../../base/options.js';
import type { Fields } from '../../base/selector.js';
import { isDigits, withinMillisecond } from './epoch.js';

/** A protobuf int64 comes as a number, a bigint, a string or a `Long`, by the decoder and its options. */
function wholeNumberOf(value: unknown): number {
  let number = NaN;
  if (typeof value === 'number' || typeof value === 'bigint') number = Number(value);
  else if (typeof value === 'string' && isDigits(value)) number = Number(value);
  else if (hasMethod(value, 'toNumber')) number = (value as { toNumber(): number }).toNumber();
  return Number.isInteger(number) ? number : NaN;
}

/** protobuf's `{ seconds, nanos }` and Firestore's `{ seconds, nanoseconds }`. A zero may be left out. */
function fromSecondsAndNanos(fields: Fields): number {
  const nanos = wholeNumberOf(fields.nanos ?? fields.nanoseconds ?? 0);
  if (!(nanos >= 0 && nanos < 1e9)) return NaN;
  const second = wholeNumberOf(fields.seconds) * 1000;
  return withinMillisecond(second + nanos / 1e6, second + Math.floor(nanos / 1e6));
}

/** A luxon `DateTime`, or a dayjs or moment object. Each one's `valueOf` is NaN for an invalid date. */
export function isLibraryDate(value: unknown): boolean {
  return hasMethod(value, 'toJSDate') || (hasMethod(value, 'toDate') && hasMethod(value, 'unix'));
}

/** Durations have `seconds` too. */
const isDuration = (fields: Fields): boolean => 'minutes' in fields || 'hours' in fields || 'days' in fields;

/** Epoch milliseconds, or NaN for an object that is no timestamp. */
export function parseObject(value: object): number {
  if (isDate(value)) return Number(value);
  const fields = value as Fields;
  const { epochMilliseconds } = fields;
  if (typeof epochMilliseconds === 'number') return epochMilliseconds;
  if (isLibraryDate(value)) return Number(value);
  return isDuration(fields) ? NaN : fromSecondsAndNanos(fields);
}
