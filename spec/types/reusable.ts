// Checked by the compiler (see types.spec.ts); nothing here runs.
import type { Observable, ObservedValueOf } from 'rxjs';
import { agg, countWindow, numeric, tumblingEventTime, type Ohlc } from 'rxjs-event-time';
import { expectTypeOf } from 'vitest';

interface Trade {
  id: bigint;
  at: number;
  price: string;
  size: number;
  sold: boolean;
}

declare const trades: Observable<Trade>;
declare function emitted<O extends Observable<unknown>>(stream: O): ObservedValueOf<O>;
const size = '1m';
const time = 'at';

// Inside pipe().
const summary = trades.pipe(
  tumblingEventTime({
    size,
    time,
    aggregate: {
      total: agg.sum(numeric('price')),
      mean: agg.mean(numeric((trade) => trade.price)),
      candle: agg.ohlc(numeric('price'), { tieBy: 'id' }),
      sizes: agg.ohlc((trade) => trade.size, { tieBy: (trade) => trade.id }),
      open: agg.first(numeric('price'), { tieBy: 'id' }),
      side: agg.last('sold', { tieBy: (trade) => trade.id }),
      latest: agg.last(undefined, { tieBy: 'id' }),
      dearest: agg.maxBy(numeric('price')),
      quartiles: agg.quantile([0.25, 0.75], 'size'),
      p99: agg.approxQuantile(0.99, 'size', { error: 0.02 }),
      tails: agg.approxQuantile([0.01, 0.99], numeric('price')),
      prices: agg.approxCountDistinct('price'),
    },
  }),
);
expectTypeOf(emitted(summary).value).toEqualTypeOf<{
  total: number;
  mean: number | undefined;
  candle: Ohlc | undefined;
  sizes: Ohlc | undefined;
  open: number | undefined;
  side: boolean | undefined;
  latest: Trade | undefined;
  dearest: Trade | undefined;
  quartiles: (number | undefined)[];
  p99: number | undefined;
  tails: (number | undefined)[];
  prices: number;
}>();
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: agg.sum(numeric('prise')) }));
// @ts-expect-error -- text needs numeric()
trades.pipe(tumblingEventTime({ size, time, aggregate: agg.ohlc('price') }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: agg.first('price', { tieBy: 'di' }) }));
// @ts-expect-error -- a boolean has no order
trades.pipe(tumblingEventTime({ size, time, aggregate: agg.ohlc('size', { tieBy: 'sold' }) }));

// Outside pipe(), a name is checked where the aggregator is used.
const price = numeric('price');
const right = {
  total: agg.sum(price),
  candle: agg.ohlc(numeric('price'), { tieBy: 'id' }),
  open: agg.first(price),
  volume: agg.sum('size'),
};
expectTypeOf(emitted(trades.pipe(tumblingEventTime({ size, time, aggregate: right }))).value).toEqualTypeOf<{
  total: number;
  candle: Ohlc | undefined;
  open: number | undefined;
  volume: number;
}>();
trades.pipe(tumblingEventTime({ size, time, aggregate: { mean: agg.mean(price), last: agg.last(price) } }));
const typed = agg.sum<Trade>(numeric((trade) => trade.price));
trades.pipe(tumblingEventTime({ size, time, aggregate: typed }));

const prise = numeric('prise');
const wrong = {
  sum: agg.sum('prise'),
  text: agg.sum('price'),
  count: agg.count('prise'),
  distinct: agg.countDistinct('prise'),
  maxBy: agg.maxBy('prise'),
  quantile: agg.quantile(0.5, 'prise'),
  collect: agg.collect('prise'),
  first: agg.first('prise'),
  tie: agg.last('price', { tieBy: 'di' }),
  numeric: agg.sum(numeric('prise')),
};
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.sum }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: { all: agg.count(), total: wrong.sum } }));
// @ts-expect-error -- no such field
agg.where<Trade, number>((trade) => trade.sold, wrong.sum);
// @ts-expect-error -- no such field
trades.pipe(countWindow({ size: 2, aggregate: wrong.sum }));
// @ts-expect-error -- a string has no sum
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.text }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.count }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.distinct }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.maxBy }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.quantile }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.collect }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.first }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.tie }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: wrong.numeric }));
// @ts-expect-error -- no such field
trades.pipe(tumblingEventTime({ size, time, aggregate: agg.sum(prise) }));
