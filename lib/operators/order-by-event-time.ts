import { defer, type MonoTypeOperatorFunction, type SchedulerLike } from 'rxjs';
import { checkPart, type CheckpointOptions } from '../base/checkpoint.js';
import { namedFields } from '../base/field-check.js';
import { readLimit, type Limits } from '../base/limits.js';
import { Options } from '../base/options.js';
import { operate } from '../rxjs/operate.js';
import { coreOf } from '../rxjs/scheduler/core-of.js';
import { inputOf, readInput } from '../rxjs/scheduler/input.js';
import { OrderRun } from '../rxjs/scheduler/order-run.js';
import { SchedulerCore } from '../rxjs/scheduler/scheduler-core.js';
import type { EventTimeOptions } from '../rxjs/window-options.js';
import { TIME_OPTIONS, type TimestampAssigner } from '../time/timestamp-assigner.js';
import { readPolicy } from '../watermarks/watermark-policy.js';

/**
 * The options of `orderByEventTime`.
 *
 * @example
 * const sorted: OrderByEventTimeOptions<Bid> = { time: 'bidtime', watermark: { outOfOrder: '2s' } };
 */
export interface OrderByEventTimeOptions<T>
  extends Omit<EventTimeOptions<T>, 'allowedLateness'>, CheckpointOptions {
  /** The wall clock. Default `asyncScheduler`. */
  clock?: SchedulerLike;
  /** For timestamps with no zone. Default UTC. */
  timeZone?: string;
  /** `events` bounds the events held, and `windows` the partitions. */
  limits?: Pick<Limits, 'events' | 'windows'>;
}

/**
 * Holds events until the watermark reaches them, and emits them in time order, ties in arrival order. An
 * event behind the watermark goes to `onLate`.
 *
 * With a `scheduler`, its `now()` is each event's time as the event is emitted, and work due at that same
 * instant runs first. So RxJS's own time operators, given that scheduler, run exactly on event time.
 *
 * ```text
 * event time   -3-1-2-9---7-|       outOfOrder 5
 * emitted      -------(123)-(79|)
 * ```
 *
 * @example
 * const scheduler = new WatermarkScheduler();
 * keystrokes$.pipe(
 *   assignWatermarks({ time: 'at', outOfOrder: '2s', scheduler }),
 *   orderByEventTime({ time: 'at', scheduler }),
 *   debounceTime(300, scheduler),
 * );
 */
export function orderByEventTime<T>(options: OrderByEventTimeOptions<T>): MonoTypeOperatorFunction<T> {
  const known = [
    ...TIME_OPTIONS,
    'scheduler',
    'watermark',
    'onLate',
    'clock',
    'timeZone',
    'limits',
    'checkpoint',
  ];
  const checked = new Options('orderByEventTime', options, known);
  checked.exclusive('watermark', 'scheduler');
  const input = readInput(checked, readPolicy(checked));
  const query = { onLate: checked.callback('onLate'), limit: readLimit(checked, 'events') };
  const orderOn = (
    core: SchedulerCore,
    makeTimestamps: () => TimestampAssigner,
  ): MonoTypeOperatorFunction<T> =>
    operate((context) => new OrderRun(query, core, makeTimestamps(), context), checked, namedFields(checked));

  const shared = checked.optional('scheduler', coreOf);
  if (shared) return orderOn(shared, input.makeTimestamps);

  checked.optional('checkpoint', checkPart);
  return (source) =>
    defer(() => {
      // With a watermark of its own, it is an input and an ordering on a private scheduler.
      const core = new SchedulerCore();
      const timestamps = input.makeTimestamps();
      const makeTimestamps = (): TimestampAssigner => timestamps;
      const stamped = inputOf<T>(core, { ...input, makeTimestamps })(source);
      return orderOn(core, makeTimestamps)(stamped);
    });
}
