import type { Query, Store } from './store.js';

const ADVICE = 'Look for keys without end or a watermark that has stalled (see idleAfter)';

/** Holds a store to `limits.windows` and `limits.events`. */
export class Ledger {
  #windows = 0;
  /** At least the events held. Only when it passes the limit are they really counted. */
  #events = 0;
  readonly #limits: Query['limits'];
  readonly #store: Pick<Store, 'heldEvents'>;

  constructor(query: Query, store: Pick<Store, 'heldEvents'>) {
    this.#limits = query.limits;
    this.#store = store;
  }

  /** Counts entries made or, if negative, freed. */
  countWindows(change: number): void {
    if ((this.#windows += change) > this.#limits.windows.most) this.#limits.windows.exceeded(ADVICE);
  }

  /** Counts an event that an accumulator has just taken, and may have kept. */
  countEvent(): void {
    const limit = this.#limits.events;
    if (++this.#events > limit.most && (this.#events = this.#store.heldEvents()) > limit.most) {
      limit.exceeded(`${ADVICE}, use an aggregate that keeps no events`);
    }
  }
}
