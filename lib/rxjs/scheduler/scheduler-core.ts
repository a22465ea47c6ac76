import { Subject } from 'rxjs';
import { EventClock } from './event-clock.js';
import { PendingInputs, type InputRegistration } from './pending-inputs.js';
import type { Action, Planner } from './timeline.js';

/** The inside of a `WatermarkScheduler`: who is subscribed, and the clock of the current run. */
export class SchedulerCore implements Planner {
  /** Emits each new watermark, in every run. */
  readonly moves = new Subject<number>();
  readonly #pendingInputs = new PendingInputs();
  clock = this.#newClock();
  #run = 0;
  #users = 0;
  #used = false;
  #connecting = 0;
  #underway = false;

  /** Whether the next subscription starts afresh. */
  get spent(): boolean {
    return !this.#users && (this.#used || this.clock.over);
  }

  plan(action: Action): void {
    // Between runs, work belongs to the next subscription, which an operator may prepare for first.
    this.clock.plan(action, !(this.spent && this.clock.over));
  }

  /** Counts a subscription in, and gives it its clock: a fresh one after a run has ended. */
  enter(): EventClock {
    if (this.spent) {
      const old = this.clock;
      this.clock = this.#newClock();
      old.timeline.passTo(this.clock.timeline);
      this.#run++;
      this.#underway = false;
    }
    this.#used = true;
    this.#users++;
    return this.clock;
  }

  leave(): void {
    if (!--this.#users) this.#pendingInputs.endRun();
  }

  /** Wraps an input's subscription to its source. */
  connect(subscribe: () => void): void {
    this.#connecting++;
    try {
      subscribe();
    } finally {
      this.#connecting--;
    }
  }

  /** Called when an input has news. If it came on its own, the burst of subscriptions that began the run is over. */
  hear(): void {
    if (this.#underway || this.#connecting) return;
    this.#underway = true;
    this.#pendingInputs.dismissAbsent();
  }

  applyInput(): InputRegistration {
    return this.#pendingInputs.apply(!this.#users);
  }

  inputArrives(registration: InputRegistration): void {
    this.#pendingInputs.arrive(registration, this.#run, !this.#underway);
  }

  #newClock(): EventClock {
    const clock: EventClock = new EventClock(
      () => this.#pendingInputs.isAwaiting,
      (watermark) => {
        if (clock === this.clock) this.moves.next(watermark);
      },
    );
    return clock;
  }
}
