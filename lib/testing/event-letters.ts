import { equal, isObject, tagOf } from './values.js';

/** An object is an event as it is. A date or a primitive is the `time` of one. */
export const toEvent = (value: unknown): unknown =>
  isObject(value) && tagOf(value) !== 'Date' ? value : { time: value };

/**
 * An expectation names events by their letters, as in `'[0,10) [a, b]'`, but results hold the events themselves.
 * This leads from an event back to its letter. One letter may stand for several events, in one source or in many.
 */
export class EventLetters {
  readonly #entries: { letter: string; event: unknown }[] = [];

  add(letter: string, event: unknown): void {
    this.#entries.push({ letter, event });
  }

  has(letter: string): boolean {
    return this.#entries.some((entry) => entry.letter === letter);
  }

  /** Identity comes first, to tell apart two events with one time. A copy is known by its contents. */
  lettersOf(value: unknown): string[] {
    const identical = this.#entries.filter(({ event }) => event === value);
    const found = identical.length ? identical : this.#entries.filter(({ event }) => equal(event, value));
    return found.map(({ letter }) => letter);
  }
}
