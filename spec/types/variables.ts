// Correct programs that keep aggregators in variables. Checked by the compiler (see types.spec.ts); nothing here runs.
import type { Observable, ObservedValueOf } from 'rxjs';
import {
  agg,
  tumblingEventTime,
  type Aggregator,
  type Selector,
  type TumblingOptions,
} from 'rxjs-event-time';
import { expectTypeOf } from 'vitest';

interface Bid {
  at: number;
  price: number;
  tip?: number | null;
  item: string;
}

declare const bids: Observable<Bid>;
declare function emitted<O extends Observable<unknown>>(stream: O): ObservedValueOf<O>;
const size = '1m';
const time = (): number => 0;
const total = agg.sum('price');

// Streams that have the field, or may have it.
expectTypeOf(
  emitted(bids.pipe(tumblingEventTime({ size, time, aggregate: total }))).value,
).toEqualTypeOf<number>();
declare const untyped: Observable<any>;
untyped.pipe(tumblingEventTime({ size, time, aggregate: total }));
declare const unknowns: Observable<unknown>;
unknowns.pipe(tumblingEventTime({ size, time, aggregate: total }));
unknowns.pipe(tumblingEventTime({ size, time, aggregate: agg.sum('price') }));
declare const objects: Observable<object>;
objects.pipe(tumblingEventTime({ size, time, aggregate: total }));
declare const records: Observable<Record<string, unknown>>;
records.pipe(tumblingEventTime({ size, time, aggregate: total }));
declare const open: Observable<{ at: number; [other: string]: unknown }>;
open.pipe(tumblingEventTime({ size, time, aggregate: total }));
declare const mixed: Observable<Bid | { at: number; kind: 'heartbeat' }>;
mixed.pipe(tumblingEventTime({ size, time, aggregate: total }));
declare const loose: Observable<{ price?: number | string }>;
loose.pipe(tumblingEventTime({ size, time, aggregate: total }));
declare const anyPrice: Observable<{ price: any }>;
anyPrice.pipe(tumblingEventTime({ size, time, aggregate: total }));
const second = agg.sum('1');
declare const tuples: Observable<[number, number]>;
tuples.pipe(tumblingEventTime({ size, time, aggregate: second }));
declare const arrays: Observable<number[]>;
arrays.pipe(tumblingEventTime({ size, time, aggregate: second }));

// An object of aggregators, a filter around one, and a name that is known only at run time.
const several = {
  total,
  tips: agg.mean('tip'),
  items: agg.countDistinct('item'),
  last: agg.last('item'),
  all: agg.count(),
};
expectTypeOf(emitted(bids.pipe(tumblingEventTime({ size, time, aggregate: several }))).value).toEqualTypeOf<{
  total: number;
  tips: number | undefined;
  items: number;
  last: NonNullable<unknown> | undefined;
  all: number;
}>();
bids.pipe(
  tumblingEventTime({ size, time, aggregate: agg.where<Bid, number>((bid) => bid.price > 1, total) }),
);
const filtered = agg.where(() => true, total);
bids.pipe(tumblingEventTime({ size, time, aggregate: filtered }));
declare const column: string;
const chosen = agg.sum(column);
bids.pipe(tumblingEventTime({ size, time, aggregate: chosen }));

// One aggregator in the place of another.
let changing = agg.sum('price');
if (column === 'tip') changing = agg.sum('tip');
if (column === 'count') changing = agg.count();
bids.pipe(tumblingEventTime({ size, time, aggregate: changing }));
const list = [agg.sum('price')];
list.push(agg.sum('tip'));
const menu = new Map([
  ['price', agg.sum('price')],
  ['tip', agg.sum('tip')],
]);
bids.pipe(tumblingEventTime({ size, time, aggregate: menu.get(column) ?? total }));
export const widened: Aggregator<unknown, number>[] = [
  total,
  agg.sum('tip'),
  ...['price'].map((name) => agg.sum(name)),
];
export const narrowed: Aggregator<Bid, number> = total;
expectTypeOf(agg.sum<Bid>('price')).toEqualTypeOf<Aggregator<Bid, number>>();
expectTypeOf(agg.first<Bid, 'item'>('item')).toEqualTypeOf<Aggregator<Bid, string | undefined>>();

// Called directly, and adapted.
total.result(total.add(total.create(), { price: 1, other: 2 }, 0));
const rounded = { ...total, result: (held: unknown) => total.result(held).toFixed(2) };
bids.pipe(tumblingEventTime({ size, time, aggregate: rounded }));
export const delegating: Aggregator<unknown, number> = {
  ...total,
  add: (held, event, at) => total.add(held, event, at),
};

// Generic functions.
export const constrained = <T extends { price: number }>(events: Observable<T>) =>
  events.pipe(tumblingEventTime({ size, time, aggregate: total }));
export const bySelector = <T>(events: Observable<T>, of: Selector<T, number>) =>
  events.pipe(tumblingEventTime({ size, time, aggregate: agg.sum(of) }));
expectTypeOf(emitted(bySelector(bids, 'price')).value).toEqualTypeOf<number>();
export const byFunction = <T>(events: Observable<T>, of: (event: T) => number) =>
  events.pipe(tumblingEventTime({ size, time, aggregate: { total: agg.sum(of), last: agg.last(of) } }));
expectTypeOf(emitted(byFunction(bids, (bid) => bid.price)).value.total).toEqualTypeOf<number>();
export const explicit = <T>(of: Selector<T, number>): Aggregator<T, number> => agg.sum<T>(of);
export const lastOf = <T>(events: Observable<T>, of: Selector<T>) =>
  events.pipe(tumblingEventTime({ size, time, aggregate: agg.last(of) }));
export function byName<Name extends 'price' | 'tip'>(name: Name) {
  const aggregate = agg.sum(name);
  bids.pipe(tumblingEventTime({ size, time, aggregate: agg.sum(name) }));
  return bids.pipe(tumblingEventTime({ size, time, aggregate }));
}
const perMinute = <T, R>(events: Observable<T>, aggregate: Aggregator<T, R>) =>
  events.pipe(tumblingEventTime({ size, time, aggregate }));
expectTypeOf(emitted(perMinute(bids, total)).value).toEqualTypeOf<number>();
export const unconstrained = <T>(events: Observable<T>) =>
  events.pipe(tumblingEventTime({ size, time, aggregate: total }));
export const byObject = <T, V>(
  events: Observable<T>,
  aggregate: { [Name in keyof V]: Aggregator<T, V[Name]> },
) => events.pipe(tumblingEventTime({ size, time, aggregate }));
export const byOption = <T, V>(events: Observable<T>, aggregate: TumblingOptions<T, V>['aggregate']) =>
  events.pipe(tumblingEventTime({ size, time, aggregate }));
declare const dynamic: Record<string, Aggregator<Bid, number>>;
bids.pipe(tumblingEventTime({ size, time, aggregate: dynamic }));
bids.pipe(tumblingEventTime<Bid, unknown>({ size, time, aggregate: { total, add: agg.count() } }));
