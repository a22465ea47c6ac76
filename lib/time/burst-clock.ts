// `idleAfter` needs the time of each event's arrival, but `Date.now()` costs as much as all the rest of an event.
// In a burst of 10,000 events, it also gives the same millisecond over and over. So once the clock has given one
// reading 256 times in a row, it is asked only for every 32nd event. That ends when the reading changes, or when
// the host next runs its timers, so an event that comes after the burst is timed exactly.

import type { Clock } from './alarm.js';

const REPEATS_IN_A_BURST = 256;
const READ_EVERY = 32;

export class BurstClock {
  readonly #clock: Clock;
  #reading = -Infinity;
  #repeats = 0;
  #readsToSkip = 0;
  #stopped = false;
  #endOfBurst: { unsubscribe(): void } | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  now(): number {
    if (this.#readsToSkip > 0) this.#readsToSkip--;
    else this.#read();
    return this.#reading;
  }

  /** Lets go of the timer for good. */
  stop(): void {
    this.#stopped = true;
    this.#endBurst();
  }

  #endBurst(): void {
    this.#endOfBurst?.unsubscribe();
    this.#endOfBurst = undefined;
    this.#repeats = 0;
    this.#readsToSkip = 0;
  }

  #read(): void {
    const reading = this.#clock.now();
    this.#repeats = reading === this.#reading ? this.#repeats + 1 : 0;
    this.#reading = reading;
    if (this.#repeats < REPEATS_IN_A_BURST || this.#stopped) return;
    this.#readsToSkip = READ_EVERY - 1;
    this.#endOfBurst ??= this.#clock.schedule(() => this.#endBurst(), 0);
  }
}
