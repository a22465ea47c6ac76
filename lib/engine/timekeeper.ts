import { Alarm, type Clock } from '../time/alarm.js';
import type { Stamper } from '../time/stamper.js';
import { WatermarkInput } from '../time/watermark-input.js';
import type { WatermarkPolicy } from '../time/watermark-policy.js';
import type { Host } from './host.js';
import type { Upstream } from './progress.js';

/** What a source of time moves. */
export interface Driven {
  /** `now` is the clock's reading, when it is the clock that moved. */
  advance(watermark: number, now?: number): void;
  /** No work is due before this watermark. */
  readonly due: number;
}

/** Where one subscription's time comes from. */
export interface Timekeeper {
  /** Called before an event is handled. NaN for an invalid one that `onInvalid` took. */
  timeOf(event: unknown): number;
  /** Called after an event has been handled. */
  passed(event: unknown, time: number): void;
  /** Brings the watermark up to the clock, where it follows the clock. */
  catchUp?(): void;
  /** Called before the source is subscribed. */
  start?(): void;
  readonly upstream?: Upstream;
  stop(): void;
}

export type TimekeeperFactory = (run: Driven, host: Host) => Timekeeper;

/** Event time from the subscription's own events. */
export class OwnWatermark implements Timekeeper {
  readonly #run: Driven;
  readonly #stamper: Stamper;
  readonly #input: WatermarkInput;

  constructor(run: Driven, host: Host, stamper: Stamper, policy: WatermarkPolicy, clock: Clock) {
    this.#run = run;
    this.#stamper = stamper;
    this.#input = new WatermarkInput(
      policy,
      clock,
      () => this.catchUp(),
      (task) => host.guard(task),
    );
  }

  timeOf(event: unknown): number {
    if (this.#input.idle) this.catchUp();
    return this.#stamper.timeOf(event);
  }

  passed(event: unknown, time: number): void {
    this.#input.observe(event, time);
  }

  catchUp(): void {
    this.#run.advance(this.#input.level);
    if (this.#input.idle) this.#input.wakeAt(this.#run.due);
  }

  stop(): void {
    this.#input.stop();
  }
}

/** Processing time: the watermark is the clock's greatest reading, so no event is ever late. */
export function clockTime(run: Driven, host: Host, clock: Clock): Timekeeper {
  let latest = -Infinity;
  const catchUp = (): void => {
    const now = clock.now();
    if (now > latest) run.advance((latest = now), now);
  };
  const passed = (): void => alarm.set(run.due);
  const alarm = new Alarm(clock, () =>
    host.guard(() => {
      catchUp();
      passed();
    }),
  );
  return {
    timeOf() {
      catchUp();
      return latest;
    },
    passed,
    catchUp,
    stop: () => alarm.stop(),
  };
}
