import type { MonoTypeOperatorFunction, SchedulerLike } from 'rxjs';
import { EventTimeError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import { Options } from '../base/options.js';
import type { OperatorRun, OperatorContext } from '../base/operator-run.js';
import { coreOf } from '../rxjs/scheduler/core-of.js';
import type { EventClock } from '../rxjs/scheduler/event-clock.js';
import type { SchedulerCore } from '../rxjs/scheduler/scheduler-core.js';
import type { WatermarkScheduler } from '../rxjs/scheduler/watermark-scheduler.js';
import type { Clock } from '../time/alarm.js';
import { TimestampAssigner } from '../time/timestamp-assigner.js';
import { WatermarkGenerator } from '../watermarks/watermark-generator.js';
import {
  readPolicy,
  WATERMARK_OPTIONS,
  type WatermarkOptions,
  type WatermarkPolicy,
} from '../watermarks/watermark-policy.js';
import { toZone } from '../time/zone.js';
import { operate } from '../rxjs/operate.js';
import type { TimeOptions } from '../rxjs/window-options.js';
import { readClock } from '../windows/read-query.js';

/**
 * The options of `assignWatermarks`.
 *
 * @example
 * const phones: AssignWatermarksOptions<Sale> = { time: 'at', outOfOrder: '30s', idleAfter: '1m', scheduler };
 */
export interface AssignWatermarksOptions<T> extends TimeOptions<T>, WatermarkOptions<NoInfer<T>> {
  scheduler: WatermarkScheduler;
  /** The wall clock. Default `asyncScheduler`. */
  clock?: SchedulerLike;
  /** For timestamps with no zone. Default UTC. */
  timeZone?: string;
  /** `windows` bounds the partitions. */
  limits?: Pick<Limits, 'windows'>;
}

export interface InputQuery {
  readonly timestamps: TimestampAssigner;
  readonly policy: WatermarkPolicy;
  readonly wallClock: Clock;
}

export function readInput(options: Options, policy: WatermarkPolicy): InputQuery {
  const wallClock = readClock(options);
  return {
    policy,
    wallClock,
    timestamps: new TimestampAssigner(
      options,
      options.optional('timeZone', toZone),
      wallClock,
      policy.maxAhead,
    ),
  };
}

function startInput<T>(
  { timestamps, policy, wallClock }: InputQuery,
  core: SchedulerCore,
  clock: EventClock,
  context: OperatorContext<T>,
): OperatorRun<T> {
  const update = (): void => {
    core.hear();
    clock.update();
    clock.rethrow();
  };
  const input = new WatermarkGenerator(policy, wallClock, update, (task) => context.guard(task));
  clock.inputs.add(input);
  return {
    connect: (subscribe) => core.connect(subscribe),
    next(event) {
      clock.catchUp();
      const time = timestamps.timeOf(event);
      if (Number.isNaN(time)) return;
      context.next(event);
      input.observe(event, time);
    },
    complete() {
      core.hear();
      clock.remove(input);
      if (clock.hasInputs) {
        update();
        context.complete();
      } else {
        clock.end(() => context.complete());
        clock.report();
      }
    },
    dispose() {
      const counted = clock.remove(input);
      core.leave();
      if (counted && !core.spent) clock.run(() => clock.inputLeft());
    },
  };
}

/** Makes the sources that it is applied to inputs of `core`. */
export function inputOf<T>(core: SchedulerCore, query: InputQuery): MonoTypeOperatorFunction<T> {
  return (source) => {
    const registration = core.applyInput();
    return operate<T, T>((context, operatorSubscriber) => {
      if (core.clock.over && !core.spent) {
        throw new EventTimeError(
          'TIME_IS_OVER',
          'assignWatermarks: this input joined after the last input of its scheduler had completed, which ended event time. ' +
            'Apply assignWatermarks to every input before subscribing, move it after the concat, repeat or mergeMap, share one subscription with connect, or use a new WatermarkScheduler.',
        );
      }
      const clock = core.enter();
      core.inputArrives(registration);
      operatorSubscriber.mailbox = clock.mailbox;
      return startInput(query, core, clock, context);
    })(source);
  };
}

/**
 * Makes a source one of a scheduler's inputs. Events pass unchanged, and each moves the watermark after it
 * has been handled, so any synchronous operator may stand between this and a window.
 *
 * The input holds the watermark back from the moment this is applied to a source until it completes, is
 * unsubscribed or is idle.
 *
 * @example
 * const scheduler = new WatermarkScheduler();
 * events$.pipe(
 *   assignWatermarks({ time: 'at', outOfOrder: '5s', scheduler }),
 *   filter((event) => event.type === 'sale'), // the other events still move time
 *   tumblingEventTime({ size: '1m', time: 'at', scheduler }),
 * );
 */
export function assignWatermarks<T>(options: AssignWatermarksOptions<T>): MonoTypeOperatorFunction<T> {
  const known = ['time', 'scheduler', ...WATERMARK_OPTIONS, 'onInvalid', 'clock', 'timeZone', 'limits'];
  const checked = new Options('assignWatermarks', options, known);
  return inputOf(checked.required('scheduler', coreOf), readInput(checked, readPolicy(checked, checked)));
}
