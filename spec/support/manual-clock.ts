import { Subscription, type SchedulerLike } from 'rxjs';

/** A wall clock that moves only when told, and shows the timers that it was given. */
export class ManualClock implements SchedulerLike {
  timers: { due: number; work: () => void }[] = [];
  readonly delays: number[] = [];

  constructor(public time = 0) {}

  now() {
    return this.time;
  }

  schedule(work: any, delay = 0) {
    const timer = { due: this.time + delay, work };
    this.timers.push(timer);
    this.delays.push(delay);
    return new Subscription(() => (this.timers = this.timers.filter((other) => other !== timer)));
  }

  /** Runs each timer at its due time, or at once if `time` was set past it, as in a hidden tab. */
  advanceTo(time: number) {
    for (;;) {
      const timer = this.timers.sort((a, b) => a.due - b.due)[0];
      if (!timer || timer.due > time) break;
      this.timers.shift();
      this.time = Math.max(this.time, timer.due);
      timer.work();
    }
    this.time = time;
  }

  /** Sets the reading back. Host timers count elapsed time, so they keep what they have left to wait. */
  stepBack(by: number) {
    this.time -= by;
    for (const timer of this.timers) timer.due -= by;
  }
}
