import { Alarm, type Clock } from '../time/alarm.js';
import type { TimestampAssigner } from '../time/timestamp-assigner.js';
import { WatermarkGenerator } from './watermark-generator.js';
import type { WatermarkPolicy } from './watermark-policy.js';
import type { OperatorContext } from '../base/operator-run.js';
import type { Upstream } from '../progress/producer.js';

/** What a source of time moves. */
export interface TimeListener {
  /** `now` is the clock's reading, when it is the clock that moved. */
  advance(watermark: number, now?: number): void;
  /** No work is due before this watermark. */
  readonly due: number;
}

/** Where one subscription's time comes from. */
export interface TimeService {
  /** Called before an event is handled. NaN for an invalid one that `onInvalid` took. */
  timeOf(event: unknown): number;
  /** Called after an event has been handled. */
  passed(event: unknown, time: number): void;
  /** Brings the watermark up to the clock, where it follows the clock. */
  catchUp?(): void;
  /** Called before the source is subscribed. */
  start?(): void;
  /** Why events are late, and the fix, where the usual advice to raise `outOfOrder` would be wrong. */
  lateCause?(time: number): string | undefined;
  readonly upstream?: Upstream;
  stop(): void;
}

export type TimeServiceFactory = (run: TimeListener, context: OperatorContext) => TimeService;

/** Event time from the subscription's own events. */
export class OwnWatermark implements TimeService {
  readonly #run: TimeListener;
  readonly #timestamps: TimestampAssigner;
  readonly #input: WatermarkGenerator;

  constructor(
    run: TimeListener,
    context: OperatorContext,
    timestamps: TimestampAssigner,
    policy: WatermarkPolicy,
    clock: Clock,
  ) {
    this.#run = run;
    this.#timestamps = timestamps;
    this.#input = new WatermarkGenerator(
      policy,
      clock,
      () => this.catchUp(),
      (task) => context.guard(task),
    );
  }

  timeOf(event: unknown): number {
    if (this.#input.idle) this.catchUp();
    return this.#timestamps.timeOf(event);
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
export function clockTime(run: TimeListener, context: OperatorContext, clock: Clock): TimeService {
  let latest = -Infinity;
  const catchUp = (): void => {
    const now = clock.now();
    if (now > latest) run.advance((latest = now), now);
  };
  const passed = (): void => alarm.set(run.due);
  const alarm = new Alarm(clock, () =>
    context.guard(() => {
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
