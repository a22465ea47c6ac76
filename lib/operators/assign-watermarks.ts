import type { MonoTypeOperatorFunction, SchedulerLike } from 'rxjs';
import { EventTimeError } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import { Options } from '../base/options.js';
import type { Handler, Host } from '../engine/host.js';
import { coreOf } from '../scheduler/core-of.js';
import type { EventClock } from '../scheduler/event-clock.js';
import type { SchedulerCore } from '../scheduler/scheduler-core.js';
import type { WatermarkScheduler } from '../scheduler/watermark-scheduler.js';
import type { Clock } from '../time/alarm.js';
import { Stamper } from '../time/stamper.js';
import { WatermarkInput } from '../time/watermark-input.js';
import {
  readPolicy,
  WATERMARK_OPTIONS,
  type WatermarkOptions,
  type WatermarkPolicy,
} from '../time/watermark-policy.js';
import { toZone } from '../time/zone.js';
import { operate } from './operate.js';
import type { TimeOptions } from './options.js';
import { readClock } from './query.js';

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
  readonly stamper: Stamper;
  readonly policy: WatermarkPolicy;
  readonly wallClock: Clock;
}

export function readInput(options: Options, policy: WatermarkPolicy): InputQuery {
  const wallClock = readClock(options);
  return {
    policy,
    wallClock,
    stamper: new Stamper(options, options.optional('timeZone', toZone), wallClock, policy.maxAhead),
  };
}

function startInput<T>(
  { stamper, policy, wallClock }: InputQuery,
  core: SchedulerCore,
  clock: EventClock,
  host: Host<T>,
): Handler<T> {
  const update = (): void => {
    core.hear();
    clock.update();
    clock.rethrow();
  };
  const input = new WatermarkInput(policy, wallClock, update, (task) => host.guard(task));
  clock.inputs.add(input);
  return {
    connect: (subscribe) => core.connect(subscribe),
    next(event) {
      clock.catchUp();
      const time = stamper.timeOf(event);
      if (Number.isNaN(time)) return;
      host.next(event);
      input.observe(event, time);
    },
    complete() {
      core.hear();
      clock.remove(input);
      if (clock.hasInputs) {
        update();
        host.complete();
      } else {
        clock.end(() => host.complete());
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
    const seat = core.applyInput();
    return operate<T, T>((host, junction) => {
      if (core.clock.over && !core.spent) {
        throw new EventTimeError(
          'TIME_IS_OVER',
          'assignWatermarks: this input joined after the last input of its scheduler had completed, which ended event time. ' +
            'Apply assignWatermarks to every input before subscribing, move it after the concat, repeat or mergeMap, share one subscription with connect, or use a new WatermarkScheduler.',
        );
      }
      const clock = core.enter();
      core.inputArrives(seat);
      junction.serial = clock.serial;
      return startInput(query, core, clock, host);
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
