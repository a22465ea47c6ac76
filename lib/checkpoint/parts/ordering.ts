// The stored form of `assignWatermarks` and of `orderByEventTime`. A scheduler has no part of its own, yet
// its watermark may be ahead of all its inputs, as after `advanceTo`. So these two store it, and move it there.
import type { OrderRun } from '../../ordering/order-run.js';
import type { EventClock } from '../../rxjs/scheduler/event-clock.js';
import type { InputRun } from '../../rxjs/scheduler/input.js';
import type { ScheduledOrderRun } from '../../rxjs/scheduler/scheduled-order-run.js';
import type { PartFormat } from '../format.js';
import { spellTimeZone } from '../settings.js';
import { anything, at, ensure, fields, listOf, timestamp, watermarkTime } from '../shapes.js';
import { prepareTimeService, saveTimeService } from './time-service.js';

/** A scheduler that had reached the end of time starts afresh, as it does for any later subscription. */
function resumeAt(clock: EventClock, watermark: number): void {
  if (watermark < Infinity) clock.run(() => clock.advance(watermark));
}

const inputShape = fields({ time: anything, schedulerWatermark: watermarkTime });

export const inputFormat: PartFormat<InputRun<unknown>> = {
  settings: (options) => ({ timeZone: spellTimeZone(options) }),
  save: (run) => ({ time: saveTimeService(run), schedulerWatermark: run.clock.watermark }),
  prepare(stored, run) {
    const saved = inputShape(stored);
    const restoreTime = at('time', saved.time, (each) => prepareTimeService(each, run));
    return () => {
      restoreTime();
      resumeAt(run.clock, saved.schedulerWatermark);
    };
  },
};

const orderShape = fields({
  time: anything,
  watermark: watermarkTime,
  /** The events that wait, in the order in which they are to be emitted, and their times. */
  events: listOf(anything),
  times: listOf(timestamp),
});

type AnyOrderRun = OrderRun<unknown> | ScheduledOrderRun<unknown>;

const timeServiceOf = (run: AnyOrderRun): Parameters<typeof saveTimeService>[0] =>
  'timeService' in run ? run.timeService : { timestamps: run.timestamps };

export const orderFormat: PartFormat<AnyOrderRun> = {
  settings: (options) => ({ timeZone: spellTimeZone(options) }),
  save(run) {
    const { queue } = run.held;
    const slots = queue.items.map((_, slot) => slot);
    slots.sort((a, b) => queue.dueAt(a) - queue.dueAt(b) || queue.turnAt(a) - queue.turnAt(b));
    return {
      time: saveTimeService(timeServiceOf(run)),
      watermark: run.watermark,
      events: slots.map((slot) => queue.items[slot]),
      times: slots.map((slot) => queue.dueAt(slot)),
    };
  },
  prepare(stored, run) {
    const { watermark, events, times, ...saved } = orderShape(stored);
    ensure(events.length === times.length, 'has more or fewer events than times');
    const restoreTime = at('time', saved.time, (each) => prepareTimeService(each, timeServiceOf(run)));
    return () => {
      times.forEach((each, index) => run.held.offer(events[index], each, -Infinity));
      restoreTime();
      if ('timeService' in run) {
        run.advance(watermark);
        run.timeService.resume?.(watermark);
      } else {
        resumeAt(run.clock, watermark);
      }
    };
  },
};
