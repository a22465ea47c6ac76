// `collect` changes the form of what it holds at 2 values, and again at every 1,024.
import { agg, hop, session, tumblingEventTime } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { toFold } from '../../lib/aggregators/aggregator.js';
import { accumulatorFormat } from '../../lib/checkpoint/parts/accumulators.js';
import { drive, expectError, resultsOf } from '../support/drive.js';

const COUNTS = [1, 2, 3, 1023, 1024, 1025, 2048, 2049, 3000];

const ORDERS = {
  'in order': (index: number) => index,
  'in order, with ties': (index: number) => Math.floor(index / 3),
  'scattered, with ties': (index: number) => (index * 37) % 101,
  'in order but for the value that starts a block': (index: number) => (index === 1024 ? 0 : index),
};

const eventsOf = (count: number, timeOf: (index: number) => number) =>
  Array.from({ length: count }, (_, id) => ({ id, time: timeOf(id) }));
const idsByTime = (events: { id: number; time: number }[]) =>
  [...events].sort((a, b) => a.time - b.time || a.id - b.id).map(({ id }) => id);
const valuesOf = (results: any[]) => results.map(({ value }) => value);

const ids = { time: 'time', aggregate: agg.collect<any>('id'), watermark: { outOfOrder: 10_000 } };

describe.each(Object.entries(ORDERS))('events %s', (_, timeOf) => {
  it.each(COUNTS)('lists %i by time and then by arrival', (count) => {
    const events = eventsOf(count, timeOf);
    const results = resultsOf(events, tumblingEventTime<any>({ ...ids, size: 10_000 }));
    expect(valuesOf(results)).toEqual([idsByTime(events)]);
  });

  it('lists those of each window of a hop', () => {
    const events = eventsOf(5000, timeOf);
    const results = resultsOf(events, hop<any>({ ...ids, size: 3000, slide: 1500 }));
    const within = ({ start, end }: any) => events.filter(({ time }) => time >= start && time < end);
    expect(valuesOf(results).flat()).toHaveLength(2 * events.length);
    expect(valuesOf(results)).toEqual(results.map(({ window }) => idsByTime(within(window))));
  });

  it.each(COUNTS)('stores %i as two flat lists, and goes on from them', (count) => {
    const fold = toFold(ids.aggregate, 'aggregate');
    const format = accumulatorFormat(fold);
    const addAll = (held: unknown, events: any[]) =>
      events.reduce((sofar, event) => fold.add(sofar, event, event.time), held);
    const events = eventsOf(count + 5, timeOf);
    const before = events.slice(0, count);

    const stored = format.save(addAll(fold.create(), before));
    expect(stored).toEqual({ values: before.map(({ id }) => id), times: before.map(({ time }) => time) });
    expect(fold.result(addAll(format.load(stored), events.slice(count)))).toEqual(idsByTime(events));
  });
});

it('lists both of two long sessions that an event joins', () => {
  const first = eventsOf(1500, (index) => index);
  const second = first.map(({ id, time }) => ({ id: id + 1500, time: time + 1650 }));
  const events = [...second, ...first, { id: 3000, time: 1575 }];
  const results = resultsOf(events, session<any>({ ...ids, gap: 100 }));
  expect(valuesOf(results)).toEqual([idsByTime(events)]);
});

it.each(COUNTS)('keeps each of %i arrays as one value', (count) => {
  const events = eventsOf(count, (index) => index).map(({ id, time }) => ({ id: [id, [id]], time }));
  const results = resultsOf(events, tumblingEventTime<any>({ ...ids, size: 10_000 }));
  expect(valuesOf(results)).toEqual([events.map(({ id }) => id)]);
});

it('gives a new list each time, so a subscriber may change it', () => {
  const run = drive(tumblingEventTime<any>({ ...ids, size: 10, early: 'event' }));
  run.send({ id: 'a', time: 1 }, { id: 'b', time: 2 });
  run.results[1].value.reverse();
  run.send({ id: 'c', time: 3 });
  expect(valuesOf(run.results)).toEqual([['a'], ['b', 'a'], ['a', 'b', 'c']]);
});

it.each([1024, 1025, 2500])('takes exactly %i values when that is limits.events', (limit) => {
  const run = drive(tumblingEventTime<any>({ ...ids, size: 10_000, limits: { events: limit } }));
  run.send(...eventsOf(limit, (index) => index));
  expect(run.error).toBeUndefined();
  run.send({ id: limit, time: limit });
  expectError(run.error, 'LIMIT_EXCEEDED', /limits.events/);
});
