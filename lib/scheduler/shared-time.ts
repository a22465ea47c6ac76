import type { Host } from '../engine/host.js';
import type { Driven, Timekeeper } from '../engine/timekeeper.js';
import type { Stamper } from '../time/stamper.js';
import type { Listener } from './event-clock.js';
import type { SchedulerCore } from './scheduler-core.js';

/** Event time from a `WatermarkScheduler`. */
export function sharedTime(run: Driven, host: Host, stamper: Stamper, core: SchedulerCore): Timekeeper {
  const clock = core.enter();
  const listener: Listener = {
    advance: (watermark) => host.guard(() => run.advance(watermark)),
    get due() {
      return run.due;
    },
  };
  clock.listeners.add(listener);
  return {
    start: () => listener.advance(clock.watermark),
    timeOf: (event) => stamper.timeOf(event),
    // If the inputs are idle, they have to wake up for this event's window.
    passed: () => clock.wake(),
    stop() {
      clock.listeners.delete(listener);
      core.leave();
    },
  };
}
