import fc from 'fast-check';
import { agg, evictors, rollup, session, sessionProcessingTime, triggers } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { drive, resultsOf } from '../support/drive.js';
import { aggregates, foldAll, splitLate, streams, type Event } from '../support/event-streams.js';
import { ManualClock } from '../support/manual-clock.js';

interface Rules {
  gap: number | ((event: Event) => number);
  maxLength?: number;
  endWhen?: (event: Event) => boolean;
}

const isLogout = (event: Event) => event.value === 9;
const rules: fc.Arbitrary<Rules> = fc
  .tuple(
    fc.constantFrom<Rules['gap'][]>(1, 3, 30, (event) => 1 + (event.id % 7)),
    fc.constantFrom<object[]>(
      { maxLength: 1 },
      { maxLength: 10 },
      { endWhen: isLogout },
      { maxLength: 25, endWhen: isLogout },
    ),
  )
  .map(([gap, ends]) => ({ gap, ...ends }));

/**
 * Cuts each key's sorted events into sessions. `isClosed` says whether the watermark had reached a session's end
 * when an event at that very end arrived.
 */
function model(
  taken: Event[],
  { gap, maxLength = Infinity, endWhen }: Rules,
  aggregate: object,
  isClosed: (end: number, event: Event) => boolean,
) {
  const sessions: { key: unknown; start: number; end: number; cut: number; events: Event[] }[] = [];
  for (const event of [...taken].sort((a, b) => a.time - b.time)) {
    const { key, time } = event;
    let own = sessions.filter((each) => each.key === key).at(-1);
    if (!own || time >= own.cut || time > own.end || isClosed(own.end, event)) {
      sessions.push((own = { key, start: time, end: time, cut: time + maxLength, events: [] }));
    }
    own.events.push(event);
    own.end = Math.max(own.end, time + (typeof gap === 'number' ? gap : gap(event)));
    if (endWhen?.(event)) own.cut = Math.min(own.cut, time + 1);
    own.end = Math.min(own.end, own.cut);
  }
  return sessions
    .sort((a, b) => a.end - b.end || a.start - b.start)
    .map(({ key, start, end, events }) => ({
      window: { start, end },
      key,
      value: foldAll(aggregate, events),
      timing: 'onTime',
      final: true,
    }));
}

describe('Sessions with maxLength or endWhen', () => {
  it('are those of the sorted events, each emitted as the watermark reaches its end', () => {
    const lags = fc.constantFrom(0, 3, 10, Infinity);
    const property = fc.property(streams, rules, aggregates, lags, (events, given, aggregate, outOfOrder) => {
      const late: Event[] = [];
      const onLate = (event: Event) => late.push(event);
      const run = drive(
        session<Event, any, any, any>({
          ...given,
          time: 'time',
          key: 'key',
          aggregate,
          watermark: { outOfOrder },
          onLate,
        }),
      );
      const watermarkBefore = (id: number) =>
        Math.max(...events.slice(0, id).map(({ time }) => time - outOfOrder));
      const split = splitLate(events, outOfOrder);
      const expected = model(split.taken, given, aggregate, (end, { id }) => end <= watermarkBefore(id));
      for (const event of events) {
        run.send(event);
        const watermark = watermarkBefore(event.id + 1);
        expect(run.results.length).toBe(expected.filter(({ window }) => window.end <= watermark).length);
      }
      expect(run.complete().results).toEqual(expected);
      expect(late).toEqual(split.late);
    });
    fc.assert(property, { seed: 15, numRuns: 250 });
  });

  it('are the same on processing time, and leave no timer', () => {
    const property = fc.property(streams, rules, (disordered, given) => {
      const events = disordered
        .map((event) => ({ ...event, time: event.time + 100 }))
        .sort((a, b) => a.time - b.time);
      const aggregate = agg.collect<Event, 'id'>('id');
      const clock = new ManualClock();
      const run = drive(
        sessionProcessingTime<Event, any, any, any>({ ...given, key: 'key', aggregate, clock }),
      );
      for (const event of events) {
        clock.advanceTo(event.time);
        run.send(event);
      }
      clock.advanceTo(1e6);
      expect(run.results).toEqual(model(events, given, aggregate, (end, { time }) => end <= time));
      expect(clock.timers).toEqual([]);
    });
    fc.assert(property, { seed: 16, numRuns: 80 });
  });

  it('take triggers, evictors and grouping sets as plain sessions do', () => {
    const extras = fc.constantFrom<object[]>(
      { trigger: triggers.count(3) },
      { trigger: triggers.any(triggers.purging(triggers.count(4)), triggers.watermark()) },
      { trigger: triggers.everyEventTime(7) },
      { evictor: evictors.count(2) },
      { key: rollup('key') },
    );
    const property = fc.property(streams, extras, (events, extra) => {
      const shared: any = { gap: 3, time: 'time', key: 'key', watermark: { outOfOrder: Infinity }, ...extra };
      const sorted = [...events].sort((a, b) => a.time - b.time);
      expect(resultsOf(events, session({ ...shared, maxLength: 1e6 }))).toEqual(
        resultsOf(sorted, session(shared)),
      );
    });
    fc.assert(property, { seed: 17, numRuns: 80 });
  });
});
