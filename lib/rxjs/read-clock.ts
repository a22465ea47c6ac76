import { asyncScheduler } from 'rxjs';
import { hasMethod, type Options } from '../base/options.js';
import type { Clock } from '../time/alarm.js';

export function readClock(options: Options): Clock {
  const { clock = asyncScheduler } = options.values;
  const valid = hasMethod(clock, 'now') && hasMethod(clock, 'schedule');
  return valid ? (clock as Clock) : options.refuse('clock', 'an RxJS scheduler');
}
