import type { Query, Store } from './store.js';

const ADVICE = 'Look for keys without end or a watermark that has stalled (see idleAfter)';

/** Holds a store to `limits.windows` and `limits.events`. */
export class StateCounter {
  #windows = 0;
  /** At least this many more events fit. Only when it runs out are those held really counted. */
  #room = 0;
  readonly #limits: Query['limits'];
  readonly #store: Pick<Store, 'heldEvents'>;

  constructor(query: Query, store: Pick<Store, 'heldEvents'>) {
    this.#limits = query.limits;
    this.#store = store;
  }

  /** Counts entries made or, if negative, freed. */
  countWindows(change: number): void {
    this.#windows += change;
    if (this.#windows > this.#limits.windows.most) this.#limits.windows.exceeded(ADVICE);
  }

  /** Counts an event that an accumulator has just taken, and may have kept. */
  countEvent(): void {
    this.#room--;
    if (this.#room < 0) this.#recount();
  }

  #recount(): void {
    const limit = this.#limits.events;
    this.#room = limit.most - this.#store.heldEvents();
    if (this.#room < 0) limit.exceeded(`${ADVICE}, use an aggregate that keeps no events`);
  }
}
