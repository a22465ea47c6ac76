// Checked by the compiler (see types.spec.ts); nothing here runs.
import {
  debounceTime,
  delay,
  filter,
  map,
  type Observable,
  type ObservedValueOf,
  type OperatorFunction,
} from 'rxjs';
import {
  agg,
  assignWatermarks,
  countWindow,
  cube,
  cumulate,
  cumulateProcessingTime,
  evictors,
  globalWindows,
  groupingSets,
  hop,
  hopProcessingTime,
  liveWindows,
  orderByEventTime,
  rollup,
  session,
  sessionProcessingTime,
  triggers,
  tumblingEventTime,
  tumblingProcessingTime,
  WatermarkScheduler,
  windowBy,
  windowTime,
  windowTopN,
  type Aggregator,
  type Ranked,
  type WindowResult,
} from 'rxjs-event-time';
import { expectTypeOf } from 'vitest';

interface Bid {
  at: string;
  price: number;
  tip?: number | null;
  item: string;
  shop: 'north' | 'south';
  paid: boolean;
}

declare const bids: Observable<Bid>;
declare function emitted<O extends Observable<unknown>>(stream: O): ObservedValueOf<O>;
const size = '1m';
const time = 'at';
const scheduler = new WatermarkScheduler();

// The defaults: unkeyed, and the events themselves.
expectTypeOf(emitted(bids.pipe(tumblingEventTime({ size, time })))).toEqualTypeOf<
  WindowResult<undefined, Bid[]>
>();

// Each way to give a key.
expectTypeOf(emitted(bids.pipe(tumblingEventTime({ size, time, key: 'shop' }))).key).toEqualTypeOf<
  Bid['shop']
>();
expectTypeOf(
  emitted(bids.pipe(hop({ size, slide: 1, time, key: (bid) => bid.item.length }))).key,
).toEqualTypeOf<number>();
expectTypeOf(emitted(bids.pipe(cumulate({ size, step: 1, time, key: ['item', 'paid'] }))).key).toEqualTypeOf<{
  item: string;
  paid: boolean;
}>();
type Rolled = { item?: string; paid?: boolean };
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, key: rollup('item', 'paid') }))).key,
).toEqualTypeOf<Rolled>();
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, key: cube('item', 'paid') }))).key,
).toEqualTypeOf<Rolled>();
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, key: groupingSets([['item', 'paid'], []]) }))).key,
).toEqualTypeOf<Rolled>();

// Lone aggregators.
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, aggregate: agg.sum('price') }))).value,
).toEqualTypeOf<number>();
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, aggregate: agg.maxBy('price') }))).value,
).toEqualTypeOf<Bid | undefined>();
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, aggregate: agg.collect() }))).value,
).toEqualTypeOf<Bid[]>();
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, aggregate: agg.collect('item') }))).value,
).toEqualTypeOf<string[]>();
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, aggregate: agg.first((bid) => bid.paid) }))).value,
).toEqualTypeOf<boolean | undefined>();
expectTypeOf(
  emitted(
    bids.pipe(
      tumblingEventTime({ size, time, aggregate: agg.reduce((a, b) => (a.price < b.price ? a : b)) }),
    ),
  ).value,
).toEqualTypeOf<Bid | undefined>();
expectTypeOf(
  emitted(
    bids.pipe(tumblingEventTime({ size, time, aggregate: agg.where((bid) => bid.paid, agg.sum('price')) })),
  ).value,
).toEqualTypeOf<number>();

// Every aggregator in one object, beside callbacks that need the event's type too.
const everything = bids.pipe(
  session({
    gap: (bid) => bid.price,
    time: (bid) => new Date(bid.at),
    key: (bid) => bid.shop,
    watermark: { partitionBy: (bid) => bid.shop },
    onLate: (bid, { watermark }) => void [bid.price, watermark],
    onInvalid: (bid, error) => void [bid.price, error.code],
    trigger: triggers.any(
      triggers.count(2),
      triggers.purging(triggers.delta(1, (last, next) => next.price - last.price)),
    ),
    evictor: evictors.delta(1, (bid, last) => bid.price - last.price),
    aggregate: {
      count: agg.count(),
      tips: agg.sum('tip'),
      doubled: agg.sum((bid) => bid.price * 2),
      mean: agg.mean('price'),
      min: agg.min('price'),
      max: agg.max('price'),
      variance: agg.variance('price'),
      stddev: agg.stddev('price'),
      median: agg.quantile(0.5, 'price'),
      items: agg.countDistinct('item'),
      cheapest: agg.minBy('price'),
      first: agg.first(),
      lastItem: agg.last('item'),
      lastPaid: agg.last((bid) => bid.paid),
      all: agg.collect('tip'),
      top: agg.topN(2, 'price'),
      reduced: agg.reduce((a, b) => (a.price < b.price ? a : b)),
      paid: agg.where((bid) => bid.paid, agg.collect('item')),
    },
  }),
);
expectTypeOf(emitted(everything).key).toEqualTypeOf<Bid['shop']>();
expectTypeOf(emitted(everything).value).toEqualTypeOf<{
  count: number;
  tips: number;
  doubled: number;
  mean: number | undefined;
  min: number | undefined;
  max: number | undefined;
  variance: number | undefined;
  stddev: number | undefined;
  median: number | undefined;
  items: number;
  cheapest: Bid | undefined;
  first: Bid | undefined;
  lastItem: string | undefined;
  lastPaid: boolean | undefined;
  all: number[];
  top: Bid[];
  reduced: Bid | undefined;
  paid: string[];
}>();

// A user's aggregator, and process alone and after an aggregator.
declare const joined: Aggregator<{ item: string }, string, string[]>;
expectTypeOf(emitted(bids.pipe(tumblingEventTime({ size, time, aggregate: joined })))).toEqualTypeOf<
  WindowResult<undefined, string>
>();
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, process: (all) => all.map((bid) => bid.item) }))).value,
).toEqualTypeOf<string[]>();
const processed = bids.pipe(
  tumblingEventTime({
    size,
    time,
    key: 'item',
    aggregate: { total: agg.sum('price') },
    process: ({ total }, { key, window }) => ({ total, key, start: window.start }),
  }),
);
expectTypeOf(emitted(processed).value).toEqualTypeOf<{ total: number; key: string; start: number }>();
const reduced = bids.pipe(
  tumblingEventTime({
    size,
    time,
    key: (bid) => bid.paid,
    aggregate: agg.reduce((a) => a),
    process: (bid, { key }) => [bid?.price, key] as const,
  }),
);
expectTypeOf(emitted(reduced).value).toEqualTypeOf<readonly [number | undefined, boolean]>();

// A trigger or evictor written for fewer fields serves any stream that has them.
const gap = (a: { price: number }, b: { price: number }) => a.price - b.price;
const parts = { trigger: triggers.delta(1, gap), evictor: evictors.delta(1, gap) };
bids.pipe(tumblingEventTime({ size, time, ...parts }));
const anyEvents = evictors.count(1);
bids.pipe(tumblingEventTime({ size, time, evictor: anyEvents }));

// The other window operators.
type Counted = WindowResult<string, number>;
expectTypeOf(
  emitted(bids.pipe(tumblingProcessingTime({ size, key: 'item', aggregate: agg.count() }))),
).toEqualTypeOf<Counted>();
expectTypeOf(
  emitted(bids.pipe(hopProcessingTime({ size, slide: 1, key: 'item', aggregate: agg.sum('price') }))),
).toEqualTypeOf<Counted>();
expectTypeOf(
  emitted(
    bids.pipe(
      cumulateProcessingTime({
        size,
        step: 1,
        key: 'item',
        aggregate: agg.count(),
        emitEmpty: { keys: ['A'] },
      }),
    ),
  ),
).toEqualTypeOf<Counted>();
expectTypeOf(
  emitted(bids.pipe(sessionProcessingTime({ gap: 1, key: 'item', aggregate: agg.count() }))),
).toEqualTypeOf<Counted>();
expectTypeOf(
  emitted(bids.pipe(countWindow({ size: 3, key: 'item', aggregate: agg.sum('price') }))),
).toEqualTypeOf<Counted>();
expectTypeOf(
  emitted(bids.pipe(windowBy({ assigner: globalWindows(), key: 'item', aggregate: agg.count() }))),
).toEqualTypeOf<Counted>();
bids.pipe(windowBy({ time, assigner: { assign: (bid, at) => [{ start: at, end: at + bid.price }] } }));

// Operators behind a window.
const totals = bids.pipe(
  tumblingEventTime({ size, time, key: ['shop', 'item'], aggregate: { total: agg.sum('price') } }),
);
type Total = Ranked<{ shop: Bid['shop']; item: string }, { total: number }>;
expectTypeOf(emitted(totals.pipe(windowTopN({ n: 2, by: 'total' })))).toEqualTypeOf<
  WindowResult<undefined, Total[]>
>();
expectTypeOf(emitted(totals.pipe(windowTopN({ n: 2, by: 'total', partitionBy: 'shop' }))).key).toEqualTypeOf<
  Bid['shop']
>();
expectTypeOf(
  emitted(
    totals.pipe(
      windowTopN({ n: 2, by: (row) => row.value.total, partitionBy: (row) => row.key.item.length }),
    ),
  ).key,
).toEqualTypeOf<number>();
expectTypeOf(emitted(totals.pipe(liveWindows({ keep: '1h' })))).toEqualTypeOf<
  ObservedValueOf<typeof totals>[]
>();
const outer = totals.pipe(
  filter((row) => row.timing === 'onTime'),
  tumblingEventTime({
    size: '1h',
    time: windowTime<Total['key'], Total['value']>,
    key: (row) => row.key.shop,
    aggregate: agg.max((row) => row.value.total),
  }),
);
expectTypeOf(emitted(outer)).toEqualTypeOf<WindowResult<Bid['shop'], number | undefined>>();
const rankings = totals.pipe(
  windowTopN({ n: 1, by: 'total' }),
  tumblingEventTime({ size, time: windowTime, aggregate: agg.last('value') }),
);
expectTypeOf(emitted(rankings).value).toEqualTypeOf<Total[] | undefined>();
const labelled = totals.pipe(
  map((row) => ({ ...row, extra: 1 })),
  tumblingEventTime({ size, time: windowTime, aggregate: agg.sum('extra') }),
);
expectTypeOf(emitted(labelled).value).toEqualTypeOf<number>();
const direct = bids.pipe(
  tumblingEventTime({ size, time, key: 'item', aggregate: agg.count() }),
  tumblingEventTime({
    size: '1h',
    time: windowTime<string, number>,
    key: 'key',
    aggregate: agg.sum('value'),
  }),
  windowTopN({ n: 1 }),
);
expectTypeOf(emitted(direct).value).toEqualTypeOf<Ranked<string, number>[]>();

// Outside pipe(), one annotated selector or the operator's own type stands in for the stream.
const reusable = hop({
  size,
  slide: 1,
  time: (bid: Bid) => bid.at,
  key: 'item',
  aggregate: agg.sum('price'),
});
expectTypeOf(reusable).toEqualTypeOf<OperatorFunction<Bid, Counted>>();
const annotated: OperatorFunction<Bid, Counted> = hop({
  size,
  slide: 1,
  time,
  key: 'item',
  aggregate: agg.sum('price'),
});
bids.pipe(annotated);

// @ts-expect-error -- no such field
hop({ size, slide: 1, time: (bid: Bid) => bid.at, key: 'seller' });
// @ts-expect-error -- no such field
bids.pipe(hop({ size, slide: 1, time: (bid) => bid.at, key: (bid) => bid.item, aggregate: agg.sum('cost') }));
// @ts-expect-error -- no such field
bids.pipe(assignWatermarks({ time: 'when', scheduler }));

// Events of other shapes.
declare const numbers: Observable<number>;
expectTypeOf(
  emitted(numbers.pipe(tumblingEventTime({ size, time: (n) => n, aggregate: agg.sum((n) => n) }))).value,
).toEqualTypeOf<number>();
declare const open: Observable<{ at: number; price: number; [other: string]: unknown }>;
open.pipe(tumblingEventTime({ size, time, aggregate: agg.sum('price') }));
declare const mixed: Observable<{ at: number; kind: 'a'; price: number } | { at: number; kind: 'b' }>;
expectTypeOf(emitted(mixed.pipe(tumblingEventTime({ size, time, key: 'kind' }))).key).toEqualTypeOf<
  'a' | 'b'
>();
// @ts-expect-error -- only some events have it
mixed.pipe(tumblingEventTime({ size, time, aggregate: agg.sum('price') }));
bids.pipe(tumblingEventTime({ size, time, key: (bid) => bid.item, emitEmpty: { keys: ['A'] } }));
bids.pipe(
  tumblingEventTime({ size, time, key: 'item', aggregate: agg.maxBy('price') }),
  windowTopN({ n: 1, by: 'price' }),
);

// Events stay as they are, and the scheduler is one that RxJS takes.
const ordered = bids.pipe(
  assignWatermarks({ time, partitionBy: 'shop', scheduler }),
  orderByEventTime({ time, scheduler }),
  debounceTime(1, scheduler),
  delay(1, scheduler),
);
expectTypeOf(emitted(ordered)).toEqualTypeOf<Bid>();

// @ts-expect-error -- no such field
bids.pipe(tumblingEventTime({ size, time: 'when' }));
// @ts-expect-error -- a boolean is no timestamp
bids.pipe(tumblingEventTime({ size, time: 'paid' }));
// @ts-expect-error -- no such field
bids.pipe(tumblingEventTime({ size, time, key: 'seller' }));
// @ts-expect-error -- no such field
bids.pipe(tumblingEventTime({ size, time, key: ['item', 'seller'] }));
// @ts-expect-error -- no such field
bids.pipe(tumblingEventTime({ size, time, key: rollup('item', 'seller') }));
// @ts-expect-error -- a string has no sum
bids.pipe(tumblingEventTime({ size, time, aggregate: agg.sum('item') }));
// @ts-expect-error -- a string has no sum
bids.pipe(tumblingEventTime({ size, time, aggregate: { total: agg.sum('item') } }));
// @ts-expect-error -- no such field
bids.pipe(tumblingEventTime({ size, time, aggregate: { all: agg.collect('seller') } }));
// @ts-expect-error -- no such field
bids.pipe(tumblingEventTime({ size, time, aggregate: agg.where((bid) => bid.paid, agg.sum('cost')) }));
// @ts-expect-error -- no such option
bids.pipe(tumblingEventTime({ size, time, alowedLateness: 1 }));
// @ts-expect-error -- not a key of this query
bids.pipe(tumblingEventTime({ size, time, key: 'shop', emitEmpty: { keys: ['east'] } }));
// @ts-expect-error -- processing time reads no field
bids.pipe(tumblingProcessingTime({ size, time }));
// @ts-expect-error -- no such aggregate
totals.pipe(windowTopN({ n: 2, by: 'price' }));
// @ts-expect-error -- not a field of the key
totals.pipe(windowTopN({ n: 2, by: 'total', partitionBy: 'paid' }));
