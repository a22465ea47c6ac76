import type { MonoTypeOperatorFunction } from 'rxjs';
import { EventTimeError } from '../../base/errors.js';
import type { OperatorContext, OperatorRun } from '../../base/operator-run.js';
import type { Options } from '../../base/options.js';
import type { Clock } from '../../time/alarm.js';
import { readTimestamps, type TimestampAssigner } from '../../time/timestamp-assigner.js';
import { WatermarkGenerator } from '../../watermarks/watermark-generator.js';
import type { WatermarkPolicy } from '../../watermarks/watermark-policy.js';
import { operate } from '../operate.js';
import { readClock } from '../read-clock.js';
import type { EventClock } from './event-clock.js';
import type { SchedulerCore } from './scheduler-core.js';

export interface InputQuery {
  readonly makeTimestamps: () => TimestampAssigner;
  readonly policy: WatermarkPolicy;
  readonly wallClock: Clock;
}

export function readInput(options: Options, policy: WatermarkPolicy): InputQuery {
  const wallClock = readClock(options);
  return {
    policy,
    wallClock,
    makeTimestamps: readTimestamps(options, wallClock, policy.maxAhead),
  };
}

function startInput<T>(
  { makeTimestamps, policy, wallClock }: InputQuery,
  core: SchedulerCore,
  clock: EventClock,
  context: OperatorContext<T>,
): OperatorRun<T> {
  const timestamps = makeTimestamps();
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
