import type { SchedulerLike } from 'rxjs';
import type { TestScheduler } from 'rxjs/testing';
import type { RunHelpers } from './helpers.js';

/**
 * Makes the wall clock read `start` at frame 0, and returns the helpers to use from then on.
 *
 * Within `TestScheduler.run`, every scheduler of RxJS asks the test scheduler's `now()`, so replacing that moves
 * them all. But `cold` and `hot` ask it too, to log their subscriptions, and `'^--!'` has to go on meaning
 * frames 0 and 3. So they get a scheduler whose `now()` is still the frame.
 */
export function startWallClock(scheduler: TestScheduler, rxjs: RunHelpers, start: number): RunHelpers {
  scheduler.now = () => start + scheduler.frame;
  const frames: SchedulerLike = { now: () => scheduler.frame, schedule: scheduler.schedule.bind(scheduler) };
  return {
    ...rxjs,
    cold: (...args) => Object.assign(rxjs.cold(...args), { scheduler: frames }),
    hot: (...args) => Object.assign(rxjs.hot(...args), { scheduler: frames }),
  };
}
