import type { Options } from '../base/options.js';
import { InnerTime } from '../watermarks/inner-time.js';
import { isWindowTime } from '../watermarks/window-time.js';
import type { Clock } from '../time/alarm.js';
import { readTimestamps } from '../time/timestamp-assigner.js';
import { OwnWatermark, type TimeServiceFactory } from '../watermarks/time-service.js';
import { readPolicy } from '../watermarks/watermark-policy.js';
import { coreOf } from './scheduler/core-of.js';
import { sharedTime } from './scheduler/shared-time.js';

/** Reads where an operator's event time comes from: its own events, a scheduler, or an inner window operator. */
export function readEventTime(options: Options, clock: Clock): TimeServiceFactory {
  options.exclusive('watermark', 'scheduler');
  const policy = readPolicy(options);
  const followsWindows = isWindowTime(options.values.time);
  const makeTimestamps = readTimestamps(options, clock, policy.maxAhead, followsWindows ? 'ms' : undefined);
  const core = options.optional('scheduler', coreOf);
  const base: TimeServiceFactory = (run, context) =>
    core
      ? sharedTime(run, context, makeTimestamps(), core)
      : new OwnWatermark(run, context, makeTimestamps(), policy, clock);
  if (!followsWindows) return base;
  return (run, context) => new InnerTime(options.owner, run, context, base, core !== undefined);
}
