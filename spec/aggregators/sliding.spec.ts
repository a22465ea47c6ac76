import fc from 'fast-check';
import { agg } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { toFold, type MergingFold } from '../../lib/aggregators/aggregator.js';
import { runningTotal } from '../../lib/aggregators/sliding/running-total.js';
import { slidingQueue } from '../../lib/aggregators/sliding/sliding-queue.js';

const SEEDED = { seed: 16, numRuns: 150 };

interface Event {
  position: number;
  value: number | null;
}

const isOdd = (event: Event) => event.value! % 2 !== 0;
const aggregates = {
  sum: agg.sum<Event>('value'),
  'first, last and a top 2': { first: agg.first(), last: agg.last(), top: agg.topN<Event>(2, 'value') },
  collect: agg.collect(),
  countDistinct: agg.countDistinct<Event>('value'),
  'countDistinct of numbers and lists': agg.countDistinct<Event>(({ value }) =>
    value! > 2 ? [value] : value,
  ),
  approxQuantile: agg.approxQuantile<Event>([0, 0.3, 0.5, 1], 'value'),
  'an object of all kinds': {
    candle: agg.ohlc<Event>('value'),
    median: agg.quantile<Event>(0.5, 'value'),
    odd: agg.where(isOdd, agg.countDistinct<Event>('value')),
    tail: agg.approxQuantile<Event>(0.9, 'value'),
    about: agg.approxCountDistinct<Event>('value', { error: 0.2 }),
  },
};

/** Each is relative to where the queue stands: mostly in order, with late slices and looks ahead. */
const steps = fc.array(
  fc.record({
    action: fc.constantFrom('append', 'append', 'append', 'late', 'evict', 'read', 'view', 'restore'),
    distance: fc.nat(3),
    values: fc.array(fc.option(fc.integer({ min: -6, max: 6 })), { minLength: 1, maxLength: 3 }),
  }),
  { maxLength: 120, size: 'max' },
);

const foldAll = (fold: MergingFold, events: Event[]) =>
  events.reduce((total, event) => fold.add(total, event, event.position), fold.create());

describe.each(Object.entries(aggregates))('sliding %s', (_, aggregate) => {
  const fold = toFold(aggregate, 'aggregate') as MergingFold;
  const recompute = (events: Event[]) => fold.result(foldAll(fold, events));

  it('equals a recomputation after any inserts, evictions, looks ahead and restores', () => {
    fc.assert(
      fc.property(steps, (script) => {
        let queue = slidingQueue(fold)('key');
        let held: Event[] = [];
        let start = 0;
        let newest = 0;
        for (const { action, distance, values } of script) {
          if (action === 'append' || action === 'late') {
            if (action === 'append') newest = Math.max(newest, start) + distance;
            const position = action === 'append' ? newest : Math.max(start, newest - 3 * distance);
            const events = values.map((value) => ({ position, value }));
            queue.insert(position, foldAll(fold, events));
            held.push(...events);
          } else if (action === 'evict') {
            start += 2 * distance;
            queue.evict(start);
            held = held.filter((event) => event.position >= start);
          } else if (action === 'restore') {
            const slices = queue.slices();
            queue = slidingQueue(fold)('key');
            for (const [position, accumulator] of slices) queue.insert(position, accumulator);
          } else {
            const from = start + distance ** 2;
            const total = queue[action](from);
            expect(fold.result(total)).toEqual(recompute(held.filter((event) => event.position >= from)));
            // What was read is the caller's to change.
            if (action === 'read') fold.add(total, { position: from, value: 99 }, from);
          }
          const positions = held.map((event) => event.position);
          expect(queue.size).toBe(new Set(positions).size);
          if (held.length) expect(queue.newest).toBe(Math.max(...positions));
        }
      }),
      SEEDED,
    );
  });

  it('as a running total, equals a recomputation and leaves earlier results alone', () => {
    fc.assert(
      fc.property(steps, (script) => {
        const total = runningTotal(fold)('key');
        const held: Event[] = [];
        const results = script.slice(0, 25).map(({ values }, position) => {
          const events = values.map((value) => ({ position, value }));
          total.insert(position, foldAll(fold, events));
          held.push(...events);
          return [fold.result(total.view(0)), recompute(held)];
        });
        for (const [actual, expected] of results) expect(actual).toEqual(expected);
      }),
      { ...SEEDED, numRuns: 30 },
    );
  });
});

it('a slice costs a bounded number of merges, however long the window is and however far results look ahead', () => {
  let merges = 0;
  const counting = {
    create: () => 0,
    add: (n: number) => n + 1,
    merge: (a: number, b: number) => (merges++, a + b),
    result: (n: number) => n,
  };
  const queue = slidingQueue(counting)('key');
  for (let position = 0; position < 20_000; position++) {
    queue.insert(position, 1);
    queue.evict(position - 999);
    for (const ahead of [0, 20]) queue.read(position - 999 + ahead);
  }
  expect(queue.read(19_000)).toBe(1000);
  expect(merges / 20_000).toBeLessThan(10);
});

it('a sliding collect holds each value once', () => {
  const fold = toFold(agg.collect(), 'aggregate') as MergingFold;
  const queue = slidingQueue(fold)('key');
  for (let position = 0; position < 100; position++)
    queue.insert(position, fold.add(fold.create(), 1, position));
  queue.read(0);
  expect(queue.heldEvents()).toBe(100);
});

it("a user's result that is its accumulator is not changed by later slices of a running total", () => {
  const listing = {
    create: (): number[] => [],
    add: (list: number[]) => list,
    merge: (into: number[], later: number[]) => (into.push(...later), into),
    result: (list: number[]) => list,
  };
  const fold = toFold({ list: agg.where(() => true, listing) }, 'aggregate') as MergingFold;
  const total = runningTotal(fold)('key');
  total.insert(0, [[1]]);
  const first = fold.result(total.view(0));
  total.insert(1, [[2]]);
  expect(first).toEqual({ list: [1] });
});
