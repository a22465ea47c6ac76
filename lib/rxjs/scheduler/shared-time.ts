import type { OperatorContext } from '../../base/operator-run.js';
import type { TimeListener, TimeService } from '../../watermarks/time-service.js';
import type { TimestampAssigner } from '../../time/timestamp-assigner.js';
import type { Listener } from './event-clock.js';
import type { SchedulerCore } from './scheduler-core.js';

/** Event time from a `WatermarkScheduler`. */
export function sharedTime(
  run: TimeListener,
  context: OperatorContext,
  timestamps: TimestampAssigner,
  core: SchedulerCore,
): TimeService {
  const clock = core.enter();
  const listener: Listener = {
    advance: (watermark) => context.guard(() => run.advance(watermark)),
    get due() {
      return run.due;
    },
  };
  clock.listeners.add(listener);
  return {
    start: () => listener.advance(clock.watermark),
    timeOf: (event) => timestamps.timeOf(event),
    // If the inputs are idle, they have to wake up for this event's window.
    passed: () => clock.wake(),
    stop() {
      clock.listeners.delete(listener);
      core.leave();
    },
  };
}
