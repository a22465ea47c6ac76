import { TestScheduler } from 'rxjs/testing';
import { EventTimeError, refuse } from '../base/errors.js';
import type { Letters } from './helpers.js';

/** One symbol of a diagram: a letter, `|` or `#`. */
export interface Marble {
  readonly frame: number;
  readonly symbol: string;
}

/** A notification, and the frame in which it came. */
export interface Recorded {
  readonly frame: number;
  readonly kind: 'N' | 'E' | 'C';
  /** The value or the error. */
  readonly value?: unknown;
}

export const ENDINGS = { C: '|', E: '#' } as const;

export const isEnding = (symbol: string): boolean => symbol === '|' || symbol === '#';

export function misuse(helper: string, problem: string): never {
  throw new EventTimeError('INVALID_OPTION', `${helper}: ${problem}.`);
}

/** RxJS's reading of a diagram, less what it lets pass in silence. Works only inside `TestScheduler.run`. */
export function readMarbles(helper: string, marbles: unknown, endings: '' | '|' | '|#'): Marble[] {
  if (typeof marbles !== 'string') refuse(`${helper}: the diagram`, marbles, "a string such as '-a-b-|'");
  for (const symbol of '^!|#') {
    if (marbles.includes(symbol) && !endings.includes(symbol))
      misuse(helper, `'${symbol}' has no meaning in this diagram; remove it from '${marbles}'`);
  }
  if (/[()]/.test(marbles.replace(/\([^()]*\)/g, '')))
    misuse(helper, `the groups of '${marbles}' must each be closed, and cannot nest`);

  const read = TestScheduler.parseMarbles(marbles, undefined, undefined, false, true).map(
    ({ frame, notification }): Marble => ({
      frame,
      symbol: notification.kind === 'N' ? String(notification.value) : ENDINGS[notification.kind],
    }),
  );
  if (read.slice(0, -1).some(({ symbol }) => isEnding(symbol)))
    misuse(helper, `'${marbles}' goes on after it has ended; move the '|' or '#' to the end`);
  return read;
}

export function hasLetter(helper: string, values: unknown, letter: string): boolean {
  if (values === undefined) return false;
  if (typeof values !== 'object' || !values)
    refuse(`${helper}: values`, values, 'an object such as { a: 2 }');
  return Object.hasOwn(values, letter);
}

export function valueOf<V>(helper: string, values: Letters<V> | undefined, letter: string): V {
  if (hasLetter(helper, values, letter)) return values?.[letter] as V;
  const hint = /\d/.test(letter) ? ", or put a space on each side of a time such as ' 10ms '" : '';
  return misuse(helper, `the letter '${letter}' has no value; add it to the values${hint}`);
}
