import { DAY } from '../../time/duration.js';
import { unsupported } from '../unsupported.js';

const SECOND = ['SECOND', 1000] as const;
const LARGER_UNITS = [
  ['DAY', DAY],
  ['HOUR', 3_600_000],
  ['MINUTE', 60_000],
] as const;

/** Outside the arguments of a window function, the leading number of an interval must be below this. */
const THREE_DIGITS = 1000;

/** The leading number of an interval has two digits unless its unit declares more, as in `DAY(4)`. */
function withPrecision(unit: string, count: number): string {
  const digits = String(Math.floor(count)).length;
  return digits > 2 ? `${unit}(${digits})` : unit;
}

/** An interval literal for zero or more milliseconds, as the window functions need. */
export function interval(length: number, subject: string): string {
  if (!Number.isFinite(length)) unsupported(subject, 'an interval there has an end; give a finite one');
  if (!Number.isInteger(length)) unsupported(subject, 'Flink counts whole milliseconds; round it');

  const [unit, scale] = LARGER_UNITS.find(([, each]) => length % each === 0) ?? SECOND;
  const count = length / scale;
  if (count < THREE_DIGITS || unit === 'DAY') return `INTERVAL '${count}' ${withPrecision(unit, count)}`;

  const days = Math.floor(length / DAY);
  const timeOfDay = new Date(length % DAY).toISOString().slice('1970-01-01T'.length, -'Z'.length);
  return `INTERVAL '${days} ${timeOfDay}' ${withPrecision('DAY', days)} TO SECOND`;
}

/** The same for use in an expression, where 1,000 days or more have to be a product. */
export function duration(length: number, subject: string): string {
  const literal = interval(length, subject);
  const days = Math.floor(length / DAY);
  if (days < THREE_DIGITS) return literal;
  return `(${interval(DAY, subject)} * ${days} + ${interval(length % DAY, subject)})`;
}

/** A time, moved by some milliseconds in either direction. */
export function shifted(time: string, length: number, subject: string): string {
  if (length === 0) return time;
  return `${time} ${length < 0 ? '-' : '+'} ${duration(Math.abs(length), subject)}`;
}
