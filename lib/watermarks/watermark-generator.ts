// Makes one input's watermark from its events and its silences. With `outOfOrder` 2, an event at 10 moves
// the watermark to 8. If nothing follows, the last window would never close. So with `idleAfter` 5, the input
// is idle after 5 ms on the clock, and from then on the watermark runs with the clock: 13, 14, 15.

import { Alarm, type Clock } from '../time/alarm.js';
import { Partitions } from './partitions.js';
import type { WatermarkPolicy } from './watermark-policy.js';

export class WatermarkGenerator {
  /** True once every partition has been silent for `idleAfter`. */
  idle = false;
  readonly #policy: WatermarkPolicy;
  readonly #clock: Clock;
  readonly #changed: () => void;
  readonly #alarm: Alarm;
  /** Absent when the greatest time seen is all that matters. */
  readonly #partitions: Partitions | undefined;
  readonly #began: number;
  #watermark = -Infinity;
  /** While idle, the watermark is at least the clock plus this. */
  #clockOffset = -Infinity;
  #tick = Infinity;

  /** `changed` is called when `level` may have; `guard` wraps what a timer starts. */
  constructor(policy: WatermarkPolicy, clock: Clock, changed: () => void, guard: (task: () => void) => void) {
    const { partitionOf, idleAfter, interval } = policy;
    this.#policy = policy;
    this.#clock = clock;
    this.#changed = changed;
    this.#alarm = new Alarm(clock, () => guard(() => this.#wake()));
    this.#began = clock.now();
    if (partitionOf ?? idleAfter ?? interval) this.#partitions = new Partitions(policy, this.#began);
    this.#alarm.set(this.#began + (idleAfter ?? Infinity));
  }

  get level(): number {
    // Kept, so that it does not go back when the clock does.
    if (this.idle) this.#watermark = Math.max(this.#watermark, this.#clockOffset + this.#clock.now());
    return this.#watermark;
  }

  observe(event: unknown, time: number): void {
    const watermark = time - this.#policy.outOfOrder;
    if (this.#partitions !== undefined) {
      this.#track(this.#partitions, event, watermark);
    } else if (watermark > this.#watermark) {
      this.#watermark = watermark;
      this.#changed();
    }
  }

  /** While idle, asks for a `changed` call when `level` reaches `watermark`. Nothing due means no timer. */
  wakeAt(watermark: number): void {
    if (this.idle) this.#alarm.set(this.#clockOffset > -Infinity ? watermark - this.#clockOffset : Infinity);
  }

  /** While idle, carries on from a greater watermark, which an input that has left had reached. */
  inherit(watermark: number): void {
    if (watermark <= this.level) return;
    this.#watermark = watermark;
    if (this.#policy.advanceWhenIdle) this.#clockOffset = watermark - this.#clock.now();
  }

  stop(): void {
    this.#alarm.stop();
  }

  #track(partitions: Partitions, event: unknown, watermark: number): void {
    const { idleAfter, interval } = this.#policy;
    const now = (idleAfter ?? interval) ? this.#clock.now() : 0;
    partitions.observe(event, watermark, now);
    const wasIdle = this.idle;
    this.idle = false;
    if (interval && this.#tick === Infinity) {
      this.#tick = this.#began + (Math.floor((now - this.#began) / interval) + 1) * interval;
    }
    this.#alarm.set(Math.min(this.#tick, now + (idleAfter ?? Infinity)));
    if (!interval && (wasIdle || partitions.least !== this.#watermark)) {
      this.#watermark = partitions.least;
      this.#changed();
    }
  }

  #wake(): void {
    const partitions = this.#partitions as Partitions;
    if (!this.idle) {
      const now = this.#clock.now();
      const { interval = 0 } = this.#policy;
      const nextSilence = partitions.expire(now);
      // A tick more than a period away means that the clock stepped back.
      const ticked = this.#tick <= now || (this.#tick < Infinity && this.#tick > now + interval);
      if (ticked || partitions.allIdle) this.#tick = Infinity;
      if (partitions.allIdle) this.#fallIdle(partitions);
      else if (this.#tick === Infinity) this.#watermark = partitions.least;
      this.#alarm.set(Math.min(this.#tick, nextSilence));
    }
    this.#changed();
  }

  #fallIdle(partitions: Partitions): void {
    this.idle = true;
    this.#clockOffset = -Infinity;
    for (const { watermark, lastEventAt } of partitions.values()) {
      this.#watermark = Math.max(this.#watermark, watermark);
      if (this.#policy.advanceWhenIdle)
        this.#clockOffset = Math.max(this.#clockOffset, watermark - lastEventAt);
    }
  }
}
