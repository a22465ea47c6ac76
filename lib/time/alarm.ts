/** The wall clock. An RxJS `SchedulerLike` is one. */
export interface Clock {
  now(): number;
  schedule(work: () => void, delay: number): { unsubscribe(): void };
}

/** Hosts store a delay in 32 bits, and run a longer one at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * One host timer. It may ring early (a long wait, a clock that stepped back, a due time that moved on)
 * or late (a hidden tab), so its owner reads the clock, does what is due and sets it again.
 */
export class Alarm {
  readonly #clock: Clock;
  readonly #ring: () => void;
  #timer: { unsubscribe(): void } | undefined;
  #due = Infinity;
  #stopped = false;

  constructor(clock: Clock, ring: () => void) {
    this.#clock = clock;
    this.#ring = ring;
  }

  /** Rings at `due` or sooner. `Infinity` cancels. */
  set(due: number): void {
    if (due >= this.#due && due < Infinity) return;
    this.#timer?.unsubscribe();
    this.#timer = undefined;
    this.#due = due;
    if (due === Infinity || this.#stopped) return;
    // A time already passed waits for the clock to move; ringing at once could spin.
    const delay = Math.min(Math.max(due - this.#clock.now(), 1), LONGEST_DELAY);
    this.#timer = this.#clock.schedule(() => {
      this.set(Infinity);
      this.#ring();
    }, delay);
  }

  /** Cancels for good: a subscriber may leave in the middle of a step that goes on to set the alarm. */
  stop(): void {
    this.#stopped = true;
    this.set(Infinity);
  }
}
