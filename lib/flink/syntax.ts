import { show } from '../base/errors.js';
import { DAY } from '../time/duration.js';
import { unsupported } from './unsupported.js';

/** The columns that a window table function adds to its input. */
const WINDOW_COLUMNS = ['window_start', 'window_end', 'window_time'];

const MAX_NAME_LENGTH = 256;

export const quote = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** Refuses the few names that quoting cannot save. */
export function checkName(name: string, subject: string): string {
  if (name === '' || name === '*' || /[\r\n]/.test(name) || name.length > MAX_NAME_LENGTH) {
    unsupported(
      subject,
      `a name there has 1 to ${MAX_NAME_LENGTH} characters on one line and is not "*"; rename ${show(name)}`,
    );
  }
  return name;
}

/** The column that a selector reads. */
export function checkField(selector: unknown, subject: string): string {
  if (typeof selector !== 'string') {
    unsupported(subject, 'it is a function; give the name of a field, which may be a computed column');
  }
  if (WINDOW_COLUMNS.includes(selector)) {
    unsupported(subject, `Flink adds a column ${show(selector)} of its own; rename the field`);
  }
  return checkName(selector, subject);
}

const UNITS = [
  ['DAY', DAY],
  ['HOUR', 3_600_000],
  ['MINUTE', 60_000],
] as const;

/** The leading number of an interval has two digits unless it declares more, and Flink takes three at most. */
const MAX_COUNT = 1000;
const declare = (unit: string, count: number): string => (count < 100 ? unit : `${unit}(3)`);

/** An interval literal for zero or more milliseconds. */
export function interval(length: number, subject: string): string {
  if (!Number.isInteger(length)) unsupported(subject, 'Flink counts whole milliseconds; round it');
  if (length >= MAX_COUNT * DAY) unsupported(subject, `an interval there is under ${MAX_COUNT} days`);

  const whole = UNITS.find(([, scale]) => length % scale === 0);
  const [unit, scale] = whole ?? ['SECOND', 1000];
  const count = length / scale;
  if (count < MAX_COUNT) return `INTERVAL '${count}' ${declare(unit, count)}`;

  const days = Math.floor(length / DAY);
  const timeOfDay = new Date(length).toISOString().slice(11, -1);
  return `INTERVAL '${days} ${timeOfDay}' ${declare('DAY', days)} TO SECOND`;
}

/**
 * Flink gives window bounds as readings of the session's clock, which for most zones is not the zone asked
 * for. As instants they mean the same whatever the settings.
 */
export const instant = (column: string): string => `CAST(${quote(column)} AS TIMESTAMP_LTZ(3))`;

export const as = (expression: string, name: string): string =>
  expression === quote(name) ? expression : `${expression} AS ${quote(name)}`;

// No name holds a line break, so this cannot reach inside one.
export const indent = (text: string): string => text.replaceAll('\n', '\n  ').replace(/^/, '  ');

export const select = (columns: readonly string[], ...clauses: string[]): string =>
  ['SELECT', indent(columns.join(',\n')), ...clauses].join('\n');

export const fromQuery = (query: string): string => `FROM (\n${indent(query)}\n)`;
