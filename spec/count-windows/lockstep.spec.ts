import fc from 'fast-check';
import {
  agg,
  countWindow,
  evictors,
  globalWindows,
  rollup,
  WatermarkScheduler,
  windowBy,
  type ProcessContext,
  type Trigger,
} from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { drive, expectError, resultsOf } from '../support/drive.js';
import { aggregates, countingCalls, streams } from '../support/event-streams.js';
import { ManualClock } from '../support/manual-clock.js';

/** Fires at every `slide` events, and at the end of time if there is a remainder. */
const everyNth = (slide: number): Trigger<unknown, number> => ({
  onElement(_event, _time, context) {
    context.state = ((context.state ?? 0) + 1) % slide;
    if (context.state === 0) context.deleteEventTimer(Infinity);
    else context.setEventTimer(Infinity);
    return context.state === 0 ? 'fire' : 'continue';
  },
  onEventTime: () => 'fire',
});

/** A count window as Flink builds it, on panes. */
const onPanes = ({ size, slide, ...options }: any) =>
  windowBy({
    ...options,
    assigner: globalWindows(),
    trigger: everyNth(slide),
    evictor: evictors.count(size),
  });

function withState(value: unknown, { windowState, keyState, watermark, timing }: ProcessContext<unknown>) {
  const before = windowState.get('value');
  const firings = ((keyState.get('firings') as number | undefined) ?? 0) + 1;
  windowState.set('value', value);
  keyState.set('firings', firings);
  return { value, before, firings, watermark, timing };
}

const queries = fc
  .record({
    size: fc.constantFrom(1, 3, 16, 17, 20, 37, Infinity),
    slide: fc.constantFrom(1, 1, 2, 5, 19, 45, Infinity),
    aggregate: aggregates,
    key: fc.constantFrom<unknown[]>(undefined, 'key', rollup('key')),
    time: fc.constantFrom(undefined, 'time'),
    process: fc.constantFrom(undefined, withState),
  })
  .filter(({ size, slide }) => size !== slide)
  .chain((query) => fc.constantFrom(query, query.time ? { ...query, emitFinal: true } : query));

const upTo = (length: number) => Array.from({ length }, (_, index) => index);

describe('A sliding countWindow', () => {
  it('gives, step by step, what a global window with a count trigger and a count evictor gives', () => {
    const property = fc.property(streams, queries, (events, query) => {
      const clock = new ManualClock();
      const ours = drive(countWindow({ ...query, clock } as any));
      const panes = drive(onPanes({ ...query, clock }));
      for (const event of events) {
        clock.advanceTo(event.id >> 1);
        expect(ours.send(event).results.splice(0)).toStrictEqual(panes.send(event).results.splice(0));
      }
      expect(ours.complete().results).toStrictEqual(panes.complete().results);
      expect([ours.completed, panes.completed]).toEqual([true, true]);
    });
    fc.assert(property, { seed: 16, numRuns: 250 });
  });

  it('shows the keys that changed, in the order of their first events, with early', () => {
    const clock = new ManualClock();
    const run = drive(
      countWindow<any, any, any, any>({
        size: 2,
        slide: 3,
        key: 'key',
        aggregate: agg.sum('value'),
        early: 10,
        clock,
      }),
    );
    const send = (...events: [string, number][]) => {
      run.send(...events.map(([key, value]) => ({ key, value })));
      clock.advanceTo(clock.time + 10);
      return run.results.splice(0).map(({ key, value }) => `${key}=${value}`);
    };
    expect(send(['a', 1], ['b', 2], ['c', 3])).toEqual(['a=1', 'b=2', 'c=3']);
    expect(send(['b', 4], ['a', 5], ['a', 6])).toEqual(['a=11', 'a=11', 'b=6']);
    expect([send(), clock.timers]).toEqual([[], []]);
  });

  it('gives its remainder when time ends, and finds later events late', () => {
    const [scheduler, onLate] = [new WatermarkScheduler(), vi.fn()];
    const run = drive(
      countWindow<any, number>({
        size: 3,
        slide: 2,
        time: 'time',
        aggregate: agg.count(),
        scheduler,
        onLate,
      }),
    );
    run.send(1);
    scheduler.advanceTo(Infinity);
    expect(run.send(2).complete().take()).toEqual(['[-Infinity,Infinity)=1']);
    expect(onLate).toHaveBeenCalledTimes(1);
  });

  it.each([100, 5000])('calls an aggregator with merge a few times an event, with a size of %d', (size) => {
    const aggregate = countingCalls();
    expect(resultsOf(upTo(20_000), countWindow({ size, slide: 1, aggregate })).at(-1).value).toBe(size);
    expect(aggregate.calls() / 20_000).toBeLessThan(7);
  });

  it('counts its keys towards limits.windows, and the events in its windows towards limits.events', () => {
    const run = (limits: object) =>
      drive(
        countWindow<any, number, number>({
          size: 20,
          slide: 1,
          key: ({ time }) => time % 3,
          aggregate: agg.count(),
          limits,
        }),
      ).send(...upTo(200));
    expect(run({ windows: 3, events: 60 }).error).toBeUndefined();
    expectError(run({ windows: 2 }).error, 'LIMIT_EXCEEDED', /limits.windows/);
    expectError(run({ events: 59 }).error, 'LIMIT_EXCEEDED', /limits.events/);
  });
});
