// Checked by the compiler (see types.spec.ts); nothing here runs.
// TypeScript 5.4 needs `windowTime<Key, Value>` for these, as inference.ts has them.
import { filter, type Observable, type ObservedValueOf } from 'rxjs';
import {
  agg,
  tumblingEventTime,
  windowTime,
  windowTopN,
  type Ranked,
  type WindowResult,
} from 'rxjs-event-time';
import { expectTypeOf } from 'vitest';

interface Bid {
  at: string;
  item: string;
  shop: 'north' | 'south';
}

declare const bids: Observable<Bid>;
declare const totals: Observable<WindowResult<Pick<Bid, 'shop' | 'item'>, { total: number }>>;
declare function emitted<O extends Observable<unknown>>(stream: O): ObservedValueOf<O>;
const size = '1m';
const time = 'at';

const outer = totals.pipe(
  filter((row) => row.timing === 'onTime'),
  tumblingEventTime({
    size: '1h',
    time: windowTime,
    key: (row) => row.key.shop,
    aggregate: agg.max((row) => row.value.total),
  }),
);
expectTypeOf(emitted(outer)).toEqualTypeOf<WindowResult<Bid['shop'], number | undefined>>();

const direct = bids.pipe(
  tumblingEventTime({ size, time, key: 'item', aggregate: agg.count() }),
  tumblingEventTime({ size: '1h', time: windowTime, key: 'key', aggregate: agg.sum('value') }),
  windowTopN({ n: 1 }),
);
expectTypeOf(emitted(direct).value).toEqualTypeOf<Ranked<string, number>[]>();
