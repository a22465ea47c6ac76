import type { MonoTypeOperatorFunction, SchedulerLike } from 'rxjs';
import type { CheckpointOptions } from '../base/checkpoint.js';
import type { Limits } from '../base/limits.js';
import { Options } from '../base/options.js';
import { coreOf } from '../rxjs/scheduler/core-of.js';
import { inputOf, readInput } from '../rxjs/scheduler/input.js';
import type { WatermarkScheduler } from '../rxjs/scheduler/watermark-scheduler.js';
import type { TimeOptions } from '../time/time-options.js';
import { TIME_OPTIONS } from '../time/timestamp-assigner.js';
import { readPolicy, WATERMARK_OPTIONS, type WatermarkOptions } from '../watermarks/watermark-policy.js';

/**
 * The options of `assignWatermarks`.
 *
 * @example
 * const phones: AssignWatermarksOptions<Sale> = { time: 'at', outOfOrder: '30s', idleAfter: '1m', scheduler };
 */
export interface AssignWatermarksOptions<T>
  extends TimeOptions<T>, WatermarkOptions<NoInfer<T>>, CheckpointOptions {
  scheduler: WatermarkScheduler;
  /** The wall clock. Default `asyncScheduler`. */
  clock?: SchedulerLike;
  /** For timestamps with no zone. Default UTC. */
  timeZone?: string;
  /** `windows` bounds the partitions. */
  limits?: Pick<Limits, 'windows'>;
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
  const known = [
    ...TIME_OPTIONS,
    'scheduler',
    ...WATERMARK_OPTIONS,
    'clock',
    'timeZone',
    'limits',
    'checkpoint',
  ];
  const checked = new Options('assignWatermarks', options, known);
  const core = checked.required('scheduler', coreOf);
  const query = readInput(checked, readPolicy(checked, checked));
  return inputOf(core, query, checked);
}
