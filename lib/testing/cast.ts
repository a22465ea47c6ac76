import { equal, isObject, tagOf } from './values.js';

export const toEvent = (value: unknown): unknown =>
  isObject(value) && tagOf(value) !== 'Date' ? value : { time: value };

/** The events of one test, by letter. A letter may stand for several, in one source or in many. */
export class Cast {
  readonly #members: { letter: string; event: unknown }[] = [];

  add(letter: string, event: unknown): void {
    this.#members.push({ letter, event });
  }

  has(letter: string): boolean {
    return this.#members.some((member) => member.letter === letter);
  }

  /** Identity comes first, to tell apart two events with one time. A copy is known by its contents. */
  lettersOf(value: unknown): string[] {
    const identical = this.#members.filter(({ event }) => event === value);
    const found = identical.length ? identical : this.#members.filter(({ event }) => equal(event, value));
    return found.map(({ letter }) => letter);
  }
}
