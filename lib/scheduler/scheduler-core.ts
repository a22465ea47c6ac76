import { Subject } from 'rxjs';
import { EventClock } from './event-clock.js';
import { Roster, type Seat } from './roster.js';
import type { Action, Planner } from './timeline.js';

/** The inside of a `WatermarkScheduler`: who is subscribed, and the clock of the current run. */
export class SchedulerCore implements Planner {
  /** Emits each new watermark, in every run. */
  readonly moves = new Subject<number>();
  readonly #roster = new Roster();
  clock = this.#newClock();
  #run = 0;
  #users = 0;
  /** Whether the clock has had subscribers and has none now. */
  #spent = false;
  #connecting = 0;

  get spent(): boolean {
    return this.#spent;
  }

  get users(): number {
    return this.#users;
  }

  plan(action: Action): void {
    // Between runs, work belongs to the next subscription, which an operator may prepare for first.
    this.clock.plan(action, !(this.#spent && this.clock.over));
  }

  /** Counts a subscription in, and gives it its clock: a fresh one after a run has ended. */
  enter(): EventClock {
    if (this.#spent) {
      const old = this.clock;
      this.clock = this.#newClock();
      old.timeline.passTo(this.clock.timeline);
      this.#run++;
      this.#spent = false;
    }
    this.#users++;
    return this.clock;
  }

  leave(): void {
    if (--this.#users) return;
    this.#spent = true;
    this.#roster.endRun();
  }

  /** Wraps an operator's subscription to its source. */
  connect(subscribe: () => void): void {
    this.#connecting++;
    try {
      subscribe();
    } finally {
      this.#connecting--;
    }
    if (this.#connecting || this.#spent || !this.#roster.isAwaiting) return;
    this.#roster.dismissAbsent();
    const { clock } = this;
    clock.run(() => clock.update());
  }

  applyInput(): Seat {
    return this.#roster.apply(!this.#users);
  }

  inputArrives(seat: Seat): void {
    this.#roster.arrive(seat, this.#run, this.#connecting > 0);
  }

  #newClock(): EventClock {
    const clock: EventClock = new EventClock(
      () => this.#roster.isAwaiting,
      (watermark) => {
        if (clock === this.clock) this.moves.next(watermark);
      },
    );
    return clock;
  }
}
