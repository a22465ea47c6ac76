import type { AnyResult, TimeWindow } from '../base/window.js';
import { isInRange } from '../time/timestamp.js';
import { isBare } from './notation.js';
import { isCollection, isList, isObject, isResult, tagOf, textOf } from './values.js';

/** From here on (March 1973) a bound is taken for a date, which is easier to check as one. */
const FIRST_DATE = 1e11;

function printBound(time: number): string {
  const date = new Date(time);
  const isDate = time >= FIRST_DATE && isInRange(time) && date.getTime() === time;
  return isDate ? date.toISOString().replace(/(:00)?\.000Z/, 'Z') : String(time);
}

const printWindow = ({ start, end }: TimeWindow): string => `[${printBound(start)},${printBound(end)})`;

const printText = (text: string): string => (isBare(text) ? text : `'${text.replace(/['\\]/g, '\\$&')}'`);

/** Writes a value in the notation of expectations. `nameOf` gives the short name of an event. */
export function print(
  value: unknown,
  nameOf: (value: object) => string | undefined = () => undefined,
  path: readonly unknown[] = [],
): string {
  if (typeof value === 'string') return printText(value);
  if (typeof value === 'bigint') return `${String(value)}n`;
  if (!isObject(value)) return String(value);
  if (path.includes(value)) return '(circular)';
  const inner = (part: unknown): string => print(part, nameOf, [...path, value]);

  const name = nameOf(value);
  if (name !== undefined) return name;
  if (isList(value)) return `[${value.map(inner).join(', ')}]`;
  if (isResult(value)) return printResult(value, inner);
  const tag = tagOf(value);
  if (isCollection(value)) return `${tag} ${inner([...value])}`;
  if (tag === 'Date') return `Date ${printBound(Number(value))}`;
  if (tag === 'Error' && typeof value.code === 'string') return `${textOf(value)} (${value.code})`;
  if (tag !== 'Object') return textOf(value);
  const fields = Object.entries(value).map(([field, part]) => `${printText(field)}: ${inner(part)}`);
  return `{${fields.join(', ')}}`;
}

function printResult(result: AnyResult & { rank?: number }, inner: (part: unknown) => string): string {
  const { window, key, value, timing, replaces, final, rank } = result;
  const entry = key === undefined ? inner(value) : `${inner(key)}: ${inner(value)}`;
  if (rank !== undefined) return `#${rank} ${entry}`;
  const words = [printWindow(window), entry];
  if (timing !== 'onTime') words.push(timing);
  if (replaces) words.push('replaces', ...replaces.map(printWindow));
  words.push(final ? 'final' : 'not final');
  return words.join(' ');
}
