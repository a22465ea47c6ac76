// Seeded streams and naive folds, for the models of rolling, ordered sessions and count windows.
import fc from 'fast-check';
import { agg, type Aggregator } from 'rxjs-event-time';

export interface Event {
  id: number;
  key: string | null | undefined;
  time: number;
  value: number | null;
}

/** Mostly one key, so that windows grow long. Times tie, jump, and go back by up to 12. */
export const streams: fc.Arbitrary<Event[]> = fc
  .array(
    fc.record({
      key: fc.constantFrom('a', 'a', 'a', 'a', 'a', 'b', null, undefined),
      step: fc.oneof({ arbitrary: fc.nat(2), weight: 30 }, { arbitrary: fc.nat(60), weight: 1 }),
      delay: fc.oneof({ arbitrary: fc.constant(0), weight: 3 }, { arbitrary: fc.nat(12), weight: 1 }),
      value: fc.option(fc.integer({ min: -5, max: 9 })),
    }),
    { maxLength: 150, size: 'max' },
  )
  .map((drafts) => {
    let now = -20;
    return drafts.map(({ key, step, delay, value }, id) => ({ id, key, time: (now += step) - delay, value }));
  });

/** Shows the order in which events were added and merged. */
export const idsInOrder: Aggregator<Event, string, string> = {
  create: () => '',
  add: (ids, event, time) => `${ids} ${event.id}@${time}`,
  merge: (into, later) => into + later,
  result: (ids) => ids,
};

export const withoutMerge: Aggregator<Event, string, string> = { ...idsInOrder, merge: undefined };

/** Counts events, and how often `add` and `merge` were called for that. */
export function countingCalls(): Aggregator<unknown, number, number> & { calls(): number } {
  let calls = 0;
  const sum = (into: number, more: number) => {
    calls++;
    return into + more;
  };
  return {
    create: () => 0,
    add: (total) => sum(total, 1),
    merge: sum,
    result: (total) => total,
    calls: () => calls,
  };
}

export const aggregates: fc.Arbitrary<any> = fc.constantFrom<object[]>(
  idsInOrder,
  withoutMerge,
  agg.sum<Event>('value'),
  agg.collect<Event, 'id'>('id'),
  agg.countDistinct<Event>('value'),
  agg.quantile<Event>(0.5, 'value'),
  agg.approxQuantile<Event>(0.5, 'value'),
  agg.approxCountDistinct<Event>('value'),
  agg.where<Event, number>((event) => event.id % 3 > 0, agg.countDistinct<Event>('value')),
  { prices: agg.ohlc<Event>('value'), mean: agg.mean<Event>('value') },
  { merged: idsInOrder, recomputed: withoutMerge },
  {
    first: agg.first<Event, 'id'>('id'),
    last: agg.last<Event, 'id'>('id'),
    least: agg.minBy<Event>('value'),
    top: agg.topN<Event>(3, 'value'),
    distinct: agg.countDistinct<Event>('value'),
    positive: agg.where<Event, number>((event) => (event.value ?? 0) > 0, agg.count()),
  },
);

/** Adds the events one by one to an aggregator, or to each of an object of them. */
export function foldAll(aggregate: any, events: readonly Event[]): unknown {
  if (typeof aggregate.add !== 'function') {
    return Object.fromEntries(Object.entries(aggregate).map(([name, part]) => [name, foldAll(part, events)]));
  }
  return aggregate.result(
    events.reduce((total, event) => aggregate.add(total, event, event.time), aggregate.create()),
  );
}

/** Tells the events that are behind the watermark as they arrive from the others. */
export function splitLate(events: readonly Event[], outOfOrder: number): { taken: Event[]; late: Event[] } {
  const split = { taken: [] as Event[], late: [] as Event[] };
  let watermark = -Infinity;
  for (const event of events) {
    split[event.time < watermark ? 'late' : 'taken'].push(event);
    watermark = Math.max(watermark, event.time - outOfOrder);
  }
  return split;
}
