import fc from 'fast-check';
import {
  auditTime,
  bufferTime,
  debounceTime,
  delay,
  from,
  Observable,
  of,
  sampleTime,
  Subject,
  throttleTime,
  timeout,
  timestamp,
  VirtualTimeScheduler,
  type OperatorFunction,
  type SchedulerLike,
} from 'rxjs';
import { assignWatermarks, orderByEventTime, WatermarkScheduler } from 'rxjs-event-time';
import { expect, it } from 'vitest';
import { SEEDED } from './model.js';

interface Event {
  time: number;
  id: number;
}

const operators: Record<
  string,
  (span: number, scheduler: SchedulerLike) => OperatorFunction<Event, unknown>
> = {
  debounceTime,
  throttleTime,
  'throttleTime, trailing': (span, scheduler) =>
    throttleTime(span, scheduler, { leading: true, trailing: true }),
  auditTime,
  sampleTime,
  bufferTime: (span, scheduler) => bufferTime(span, scheduler),
  'bufferTime, sliding': (span, scheduler) => bufferTime(span, 3, scheduler),
  delay,
  'delay, twice': (span, scheduler) => (source) =>
    source.pipe(delay(span, scheduler), delay(span, scheduler)),
  timeout: (span, scheduler) => timeout({ each: span, scheduler, with: () => of('timed out') }),
  timestamp: (_, scheduler) => timestamp(scheduler),
};

/** Each value with the scheduler's time, and the completion. */
function record(stream: Observable<unknown>, scheduler: SchedulerLike) {
  const seen: unknown[] = [];
  stream.subscribe({
    next: (value) => seen.push([scheduler.now(), value]),
    error: (error) => seen.push(error),
    complete: () => seen.push('complete'),
  });
  return seen;
}

/** Emits each event at its time, but after the work due at that instant, and completes with the last. */
function inVirtualTime(events: Event[], scheduler: VirtualTimeScheduler) {
  return new Observable<Event>((subscriber) => {
    const emitFrom = (index: number): void => {
      if (index === events.length) return subscriber.complete();
      const emit = () => {
        if (scheduler.actions.some((action) => action.delay <= scheduler.now()))
          return void scheduler.schedule(emit);
        subscriber.next(events[index]);
        emitFrom(index + 1);
      };
      scheduler.schedule(emit, events[index].time - scheduler.now());
    };
    emitFrom(0);
  });
}

const drafts = fc.array(fc.record({ time: fc.nat(120), lag: fc.nat(25) }), {
  minLength: 1,
  maxLength: 25,
  size: 'max',
});

it.each(Object.entries(operators))(
  '%s behind orderByEventTime gives on shuffled input what it gives on sorted input',
  (_, make) => {
    fc.assert(
      fc.property(
        drafts,
        fc.integer({ min: 1, max: 30 }),
        fc.constantFrom(25, Infinity),
        (draft, span, outOfOrder) => {
          const shuffled = draft
            .sort((a, b) => a.time + a.lag - b.time - b.lag)
            .map(({ time }, id) => ({ time, id }));
          const sorted = [...shuffled].sort((a, b) => a.time - b.time);

          const virtual = new VirtualTimeScheduler();
          const expected = record(inVirtualTime(sorted, virtual).pipe(make(span, virtual)), virtual);
          virtual.flush();

          const scheduler = new WatermarkScheduler();
          scheduler.advanceTo(0);
          // Not `from`: sampleTime and timeout start their timers only once they have subscribed to the source.
          const source = new Subject<Event>();
          const ordered = source.pipe(
            assignWatermarks({ time: 'time', outOfOrder, scheduler }),
            orderByEventTime({ time: 'time', scheduler }),
          );
          const actual = record(ordered.pipe(make(span, scheduler)), scheduler);
          from(shuffled).subscribe(source);
          expect(actual).toEqual(expected);
        },
      ),
      { ...SEEDED, numRuns: 200 },
    );
  },
);
