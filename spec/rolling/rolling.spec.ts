import {
  agg,
  assignWatermarks,
  rolling,
  rollup,
  tumblingEventTime,
  WatermarkScheduler,
  windowTime,
} from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { drive, expectError, resultsOf, thrownBy } from '../support/drive.js';
import { countingCalls, foldAll } from '../support/event-streams.js';
import { itHasManners } from '../support/manners.js';

const make = (more?: object) =>
  rolling<any>({ range: 20, time: 'time', aggregate: agg.count(), ...more } as any);
const valuesOf = (results: { value: unknown }[]) => results.map(({ value }) => value);
const upTo = (length: number) => Array.from({ length }, (_, index) => index);

describe('rolling', () => {
  itHasManners(make);

  it('emits the key, the time in milliseconds, the event itself and the value', () => {
    const event = { at: '1970-01-01T00:00:01Z', shop: 'a', item: 'b' };
    const [result] = resultsOf(
      [event],
      rolling<any, any, any, any>({ rows: 2, time: 'at', key: ['shop', 'item'] }),
    );
    expect(result).toStrictEqual({ key: { shop: 'a', item: 'b' }, time: 1000, event, value: [event] });
    expect(result.event).toBe(event);
  });

  it('covers an event exactly a range ago, but not one a millisecond older', () => {
    expect(valuesOf(resultsOf([0, 1000, 2001], make({ range: '1s' })))).toEqual([1, 2, 1]);
  });

  it('does not let a huge value that has left the window spoil the sums after it', () => {
    const events = upTo(200).map((time) => ({
      time,
      value: time === 0 ? 1e30 : time === 1 ? Infinity : 0.25,
    }));
    const sums = valuesOf(resultsOf(events, make({ range: 39, aggregate: agg.sum<any>('value') })));
    expect(new Set(sums.slice(41))).toEqual(new Set([10]));
  });

  it.each([{ range: 100 }, { range: 5000 }, { range: undefined, rows: 5000 }, { range: Infinity }])(
    'calls an aggregator with merge a few times an event, with %o',
    (reach) => {
      const aggregate = countingCalls();
      resultsOf(upTo(20_000), make({ ...reach, aggregate }));
      expect(aggregate.calls() / 20_000).toBeLessThan(7);
    },
  );

  it('reads an event a few times for countDistinct, however long the range', () => {
    const user = vi.fn(({ time }: { time: number }) => time % 700);
    const aggregate = { users: agg.countDistinct<any>(user), events: agg.count() };
    expect(resultsOf(upTo(5000), make({ range: 999, aggregate })).at(-1).value).toEqual({
      users: 700,
      events: 1000,
    });
    expect(user.mock.calls.length).toBeLessThan(3 * 5000);
  });

  it('counts distinct values and estimates quantiles rightly as a window grows long, shrinks and grows again', () => {
    let now = 0;
    const events = upTo(1500).map((id) => ({
      id,
      key: 'a',
      time: (now += id % 500 < 400 ? 1 : 9),
      value: (id * id) % 211,
    }));
    const aggregate = {
      distinct: agg.countDistinct<any>('value'),
      median: agg.approxQuantile<any>(0.5, 'value'),
    };
    const windowOf = (time: number) =>
      events.filter((other) => other.time >= time - 250 && other.time <= time);
    expect(valuesOf(resultsOf(events, make({ range: 250, aggregate })))).toEqual(
      events.map(({ time }) => foldAll(aggregate, windowOf(time))),
    );
  });

  it('warns of a field that no event has', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    resultsOf([{ time: 1, price: 2 }], make({ aggregate: agg.sum<any>('prise') }));
    const messages = warn.mock.calls.flat();
    warn.mockRestore();
    expect(messages).toEqual([expect.stringMatching(/^rolling: .*"prise"/)]);
  });

  it('gives an event with a refused value to onInvalid, and lets it neither count nor move time', () => {
    const [onInvalid, onLate] = [vi.fn(), vi.fn()];
    const aggregate = { count: agg.count(), mean: agg.mean<any>('value') };
    const events = [
      { time: 1, value: 2 },
      { time: 9, value: 'x' },
      { time: 2, value: 4 },
      { time: 0, value: 'late' },
    ];
    expect(valuesOf(resultsOf(events, make({ aggregate, onInvalid, onLate })))).toEqual([
      { count: 1, mean: 2 },
      { count: 2, mean: 3 },
    ]);
    expect(onInvalid.mock.calls).toEqual([[events[1], expect.objectContaining({ code: 'INVALID_VALUE' })]]);
    expect(onLate.mock.calls).toEqual([[events[3], { time: 0, watermark: 2 }]]);
  });

  it('follows the window operator before it, by windowTime', () => {
    const run = drive(
      tumblingEventTime<any, number>({ size: 10, time: 'time', aggregate: agg.count() }),
      make({ range: 10, time: windowTime, aggregate: agg.sum<any>('value') }),
    );
    expect(valuesOf(run.send(1, 2, 11, 21).results)).toEqual([2, 3]);
  });

  it('finds nothing late behind another rolling on the same scheduler', () => {
    const [scheduler, onLate] = [new WatermarkScheduler(), vi.fn()];
    const run = drive(
      assignWatermarks<any>({ time: 'time', outOfOrder: 10, scheduler }),
      make({ scheduler }),
      make({ scheduler, onLate, aggregate: agg.sum<any>('value') }),
    );
    expect(valuesOf(run.send(5, 1, 3, 100).results)).toEqual([1, 3, 6]);
    expect(onLate).not.toHaveBeenCalled();
  });
});

describe('The limits of rolling', () => {
  const passingKeys = upTo(1000).map((time) => ({ time, key: time >> 2 }));

  it.each([0, Infinity])('count only what is in range, with outOfOrder %d', (outOfOrder) => {
    const limits = { windows: 7, events: outOfOrder ? 1000 : 22 };
    const results = resultsOf(passingKeys, make({ key: 'key', limits, watermark: { outOfOrder } }));
    expect(results).toHaveLength(1000);
  });

  it.each([
    ['keys that rows never forgets', { range: undefined, rows: 2, key: 'key' }, 'windows'],
    ['keys that an endless range never forgets', { range: Infinity, key: 'key' }, 'windows'],
    ['events in range', { range: 500 }, 'events'],
    ['events that wait', { watermark: { outOfOrder: Infinity } }, 'events'],
    ['events that an accumulator keeps', { range: Infinity, aggregate: agg.collect() }, 'events'],
  ])('stop %s', (_, more, limit) => {
    const run = drive(make({ ...more, limits: { [limit]: 100 } })).send(...passingKeys);
    expectError(run.error, 'LIMIT_EXCEEDED', new RegExp(`^rolling: limits.${limit} \\(100\\) exceeded`));
  });

  it('count an event once for each grouping set, also when completion releases them all', () => {
    const batch = {
      range: 500,
      key: rollup('key'),
      watermark: { outOfOrder: Infinity },
      limits: { events: 150 },
    };
    const run = drive(make(batch)).send(...passingKeys.slice(0, 100));
    expect(run.error).toBeUndefined();
    expectError(run.complete().error, 'LIMIT_EXCEEDED', /limits.events/);
  });

  it('do not count the events of a running total, which keeps none', () => {
    expect(resultsOf(upTo(100), make({ range: Infinity, limits: { events: 2 } })).at(-1).value).toBe(100);
  });
});

it.each([
  [{ range: undefined }, /range or rows is needed/],
  [{ rows: 3 }, /range and rows exclude each other/],
  [{ range: -1 }, /range must be 0 or more/],
  [{ range: '1mo' }, /range must be of a fixed length/],
  [{ range: undefined, rows: 0 }, /rows must be a whole number above 0/],
  [{ time: undefined }, /time must be a field name or a function/],
  [{ allowedLateness: 5 }, /allowedLateness is not an option/],
  [{ watermark: {}, scheduler: new WatermarkScheduler() }, /watermark and scheduler exclude each other/],
])('rolling refuses %o when it is made', (more, message) => {
  expectError(
    thrownBy(() => make(more)),
    'INVALID_OPTION',
    message,
  );
});
