// Checked by the compiler (see types.spec.ts); nothing here runs.
import type { Observable, ObservedValueOf } from 'rxjs';
import {
  agg,
  rolling,
  session,
  sessionProcessingTime,
  tumblingEventTime,
  type RollingResult,
  type WindowResult,
} from 'rxjs-event-time';
import { expectTypeOf } from 'vitest';

interface Bid {
  at: string;
  price: number;
  item: string;
  paid: boolean;
}

declare const bids: Observable<Bid>;
declare function emitted<O extends Observable<unknown>>(stream: O): ObservedValueOf<O>;
const time = 'at';

// The defaults: unkeyed, and the events themselves.
expectTypeOf(emitted(bids.pipe(rolling({ range: '1m', time })))).toEqualTypeOf<
  RollingResult<Bid, undefined, Bid[]>
>();

// Keys and aggregates, as for windows.
expectTypeOf(
  emitted(bids.pipe(rolling({ rows: 3, time, key: 'item', aggregate: agg.sum('price') }))),
).toEqualTypeOf<RollingResult<Bid, string, number>>();
expectTypeOf(
  emitted(
    bids.pipe(
      rolling({
        range: Infinity,
        time,
        key: (bid) => bid.paid,
        aggregate: { bids: agg.count(), best: agg.maxBy((bid) => bid.price) },
        onLate: (bid) => expectTypeOf(bid).toEqualTypeOf<Bid>(),
      }),
    ),
  ),
).toEqualTypeOf<RollingResult<Bid, boolean, { bids: number; best: Bid | undefined }>>();
expectTypeOf(emitted(bids.pipe(rolling({ rows: 3, time, key: ['item', 'paid'] }))).key).toEqualTypeOf<{
  item: string;
  paid: boolean;
}>();

// A window can follow.
expectTypeOf(
  emitted(
    bids.pipe(
      rolling({ range: '1m', time, key: 'item', aggregate: agg.count() }),
      tumblingEventTime({ size: '1h', time: 'time', key: 'key', aggregate: agg.max('value') }),
    ),
  ),
).toEqualTypeOf<WindowResult<string, number | undefined>>();

// @ts-expect-error -- neither range nor rows
bids.pipe(rolling({ time }));
// @ts-expect-error -- both
bids.pipe(rolling({ range: 5, rows: 5, time }));
// @ts-expect-error -- no such time
bids.pipe(rolling({ range: 5, time: 'when' }));
// @ts-expect-error -- no such key
bids.pipe(rolling({ range: 5, time, key: 'iten' }));
// @ts-expect-error -- no such value
bids.pipe(rolling({ range: 5, time, aggregate: agg.sum('prise') }));
// @ts-expect-error -- not an option
bids.pipe(rolling({ range: 5, time, allowedLateness: 5 }));

// Sessions that end.
expectTypeOf(
  emitted(bids.pipe(session({ gap: '1m', maxLength: '1h', endWhen: (bid) => bid.paid, time, key: 'item' }))),
).toEqualTypeOf<WindowResult<string, Bid[]>>();
// @ts-expect-error -- no such field
bids.pipe(sessionProcessingTime({ gap: '1m', endWhen: (bid) => bid.payed }));
