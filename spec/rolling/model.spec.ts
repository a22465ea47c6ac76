import fc from 'fast-check';
import {
  agg,
  assignWatermarks,
  rolling,
  rollup,
  tumblingEventTime,
  WatermarkScheduler,
} from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { drive, resultsOf } from '../support/drive.js';
import { aggregates, foldAll, splitLate, streams, type Event } from '../support/event-streams.js';

type Reach = { range: number } | { rows: number };

const reaches = fc.oneof(
  fc.record({ range: fc.constantFrom(0, 1, 4, 30, 90, Infinity) }, { noNullPrototype: true }),
  fc.record({ rows: fc.constantFrom(1, 2, 16, 17, 25, 40, Infinity) }, { noNullPrototype: true }),
);

/** Each event's window, found by looking at every other event. */
function model(taken: Event[], reach: Reach, aggregate: object) {
  const sorted = [...taken].sort((a, b) => a.time - b.time);
  return sorted.map((event, index) => {
    const { key, time } = event;
    const window =
      'range' in reach
        ? sorted.filter(
            (other) => other.key === key && other.time >= time - reach.range && other.time <= time,
          )
        : sorted
            .slice(0, index + 1)
            .filter((other) => other.key === key)
            .slice(-reach.rows);
    return { key, time, event, value: foldAll(aggregate, window) };
  });
}

describe('rolling', () => {
  it('gives what a search of all events gives, each result as soon as the watermark is past its event', () => {
    const property = fc.property(
      streams,
      reaches,
      aggregates,
      fc.constantFrom(0, 3, 10, Infinity),
      (events, reach, aggregate, outOfOrder) => {
        const late: Event[] = [];
        const onLate = (event: Event) => late.push(event);
        const run = drive(
          rolling<any, any, any, any>({
            ...reach,
            time: 'time',
            key: 'key',
            aggregate,
            watermark: { outOfOrder },
            onLate,
          }),
        );
        const split = splitLate(events, outOfOrder);
        const expected = model(split.taken, reach, aggregate);
        let watermark = -Infinity;
        for (const event of events) {
          run.send(event);
          watermark = Math.max(watermark, event.time - outOfOrder);
          expect(run.results.length).toBe(expected.filter(({ time }) => time < watermark).length);
        }
        expect(run.complete().results).toEqual(expected);
        expect(late).toEqual(split.late);
      },
    );
    fc.assert(property, { seed: 15, numRuns: 250 });
  });

  it('gives the same on a scheduler, also with fractions and times around 0, and a window behind it has them all', () => {
    const property = fc.property(streams, fc.constantFrom(1, 0.1), fc.nat(20), (whole, unit, range) => {
      const events = whole.map((event) => ({ ...event, time: event.time * unit }));
      const query: any = {
        range: range * unit,
        time: 'time',
        key: 'key',
        aggregate: agg.count(),
        onLate() {},
      };
      const outOfOrder = 8 * unit;
      const scheduler = new WatermarkScheduler();
      const windows = resultsOf(
        events,
        assignWatermarks<Event>({ time: 'time', outOfOrder, scheduler }),
        rolling({ ...query, scheduler }),
        tumblingEventTime<any>({ size: 3, time: 'time', scheduler }),
      );
      const alone = resultsOf(events, rolling({ ...query, watermark: { outOfOrder } }));
      expect(windows.flatMap(({ value }) => value)).toEqual(alone);
    });
    fc.assert(property, { seed: 17, numRuns: 100 });
  });

  it('gives each grouping set what it would get alone', () => {
    const property = fc.property(streams, reaches, (events, reach) => {
      const shared: any = { ...reach, time: 'time', aggregate: agg.sum('value'), onLate() {} };
      const both = resultsOf(events, rolling({ ...shared, key: rollup('key') }));
      const byKey = resultsOf(events, rolling({ ...shared, key: ['key'] }));
      const overall = resultsOf(events, rolling({ ...shared, key: [] }));
      expect(both).toEqual(byKey.flatMap((result, index) => [result, overall[index]]));
    });
    fc.assert(property, { seed: 16, numRuns: 40 });
  });
});
