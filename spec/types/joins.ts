// Checked by the compiler (see types.spec.ts); nothing here runs.
import type { Observable, ObservedValueOf } from 'rxjs';
import {
  agg,
  asOfJoin,
  intervalJoin,
  rollup,
  triggers,
  tumblingEventTime,
  windowJoin,
  windowTime,
  windowTopN,
  type JoinResult,
  type JoinSide,
  type WindowResult,
} from 'rxjs-event-time';

interface Order {
  id: string;
  at: Date;
  shop: number;
  total: number;
}

interface Payment {
  orderId: string | null;
  paidAt: number;
  till: number;
  amount: number;
}

declare const orders$: Observable<Order>;
declare const payments$: Observable<Payment>;

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function emits<Expected>(): <S extends Observable<unknown>>(
  source: S,
  ...mismatch: Same<ObservedValueOf<S>, Expected> extends true ? [] : [ObservedValueOf<S>]
) => void;
declare function is<Expected>(value: Expected): void;

const left = { time: 'at', key: 'id' } as const;
const right = { time: 'paidAt', key: 'orderId' } as const;

// The type of join decides which sides may be missing.
const inner$ = orders$.pipe(
  intervalJoin(payments$, {
    left: { time: 'at', key: 'id' },
    right: { time: 'paidAt', key: 'orderId' },
    between: [0, '10m'],
  }),
);
emits<JoinResult<string, Order, Payment>>()(inner$);
const left$ = orders$.pipe(intervalJoin(payments$, { left, right, between: [0, 5], type: 'left' }));
emits<JoinResult<string, Order, Payment | undefined>>()(left$);
const right$ = orders$.pipe(intervalJoin(payments$, { left, right, between: [0, 5], type: 'right' }));
emits<JoinResult<string | null, Order | undefined, Payment>>()(right$);
const full$ = orders$.pipe(intervalJoin(payments$, { left, right, between: [0, 5], type: 'full' }));
emits<JoinResult<string | null, Order | undefined, Payment | undefined>>()(full$);
const asOf$ = orders$.pipe(asOfJoin(payments$, { left, right, within: '1m' }));
emits<JoinResult<string, Order, Payment>>()(asOf$);
const asOfLeft$ = orders$.pipe(asOfJoin(payments$, { left, right, type: 'left' }));
emits<JoinResult<string, Order, Payment | undefined>>()(asOfLeft$);

// Keys, and the events that callbacks get.
const unkeyed$ = orders$.pipe(
  asOfJoin([] as Payment[], { left: { time: 'at' }, right: { time: 'paidAt', timeUnit: 's' } }),
);
emits<JoinResult<undefined, Order, Payment>>()(unkeyed$);
const byFunction$ = orders$.pipe(
  intervalJoin(payments$, {
    left: { time: (order) => order.at, key: (order) => order.shop },
    right: { time: (payment) => payment.paidAt, key: (payment) => payment.till },
    between: ['-1s', 0],
    onLate(event, { side }) {
      is<Order | Payment>(event);
      is<JoinSide>(side);
    },
  }),
);
emits<JoinResult<number, Order, Payment>>()(byFunction$);
const byList$ = orders$.pipe(
  asOfJoin(payments$, {
    left: { time: 'at', key: ['id', 'shop'] },
    right: { time: 'paidAt', key: ['orderId', 'till'] },
  }),
);
emits<JoinResult<{ id: string; shop: number }, Order, Payment>>()(byList$);

// Window joins.
const lists$ = orders$.pipe(windowJoin(payments$, { left, right, size: '1h', type: 'left' }));
emits<WindowResult<string, { left: Order[]; right: Payment[] }>>()(lists$);
const totals$ = orders$.pipe(
  windowJoin(payments$, {
    left: { time: 'at', key: 'shop', aggregate: agg.sum('total') },
    right: { time: 'paidAt', key: 'till', aggregate: { count: agg.count(), most: agg.maxBy('amount') } },
    size: '1h',
    slide: '1m',
    allowedLateness: '1m',
    trigger: triggers.count(3),
  }),
);
emits<WindowResult<number, { left: number; right: { count: number; most: Payment | undefined } }>>()(totals$);
const unpaid$ = orders$.pipe(
  windowJoin(payments$, {
    left: { time: 'at', key: 'shop', aggregate: agg.sum((order) => order.total) },
    right: { time: 'paidAt', key: 'till', aggregate: agg.sum('amount') },
    gap: (event) => ('paidAt' in event ? 1 : '1m'),
    process: (value, { key }) => value.left - value.right + key,
  }),
);
emits<WindowResult<number, number>>()(unpaid$);

// What follows a join, and what a join follows.
left$.pipe(tumblingEventTime({ size: '1h', time: 'time', key: 'key' }));
totals$.pipe(windowTopN({ n: 3, by: ({ value }) => value.left }));
orders$.pipe(
  asOfJoin(unpaid$, { left: { time: 'at', key: 'shop' }, right: { time: windowTime, key: 'key' } }),
);

// Mistakes.
// @ts-expect-error -- no such field on the left
orders$.pipe(intervalJoin(payments$, { left: { time: 'paidAt' }, right, between: [0, 5] }));
// @ts-expect-error -- no such field on the right
orders$.pipe(intervalJoin(payments$, { left, right: { time: 'at' }, between: [0, 5] }));
// @ts-expect-error -- a misspelt left key
orders$.pipe(intervalJoin(payments$, { left: { time: 'at', key: 'idd' }, right, between: [0, 5] }));
// @ts-expect-error -- a misspelt right key
orders$.pipe(intervalJoin(payments$, { left, right: { time: 'paidAt', key: 'id' }, between: [0, 5] }));
// @ts-expect-error -- a misspelt right key
orders$.pipe(asOfJoin(payments$, { left, right: { time: 'paidAt', key: 'id' } }));
// @ts-expect-error -- no bounds
orders$.pipe(intervalJoin(payments$, { left, right }));
// @ts-expect-error -- an as-of join has no right rows of their own
orders$.pipe(asOfJoin(payments$, { left, right, type: 'full' }));
// @ts-expect-error -- grouping sets are no join key
orders$.pipe(asOfJoin(payments$, { left: { time: 'at', key: rollup('id') }, right }));
// @ts-expect-error -- the right side has no total
orders$.pipe(windowJoin(payments$, { left, right: { ...right, aggregate: agg.sum('total') }, size: 5 }));
// @ts-expect-error -- the left side has no amount
orders$.pipe(windowJoin(payments$, { left: { ...left, aggregate: agg.sum('amount') }, right, size: 5 }));
// @ts-expect-error -- two kinds of window
orders$.pipe(windowJoin(payments$, { left, right, size: 10, slide: 5, step: 5 }));
// @ts-expect-error -- no window
orders$.pipe(windowJoin(payments$, { left, right }));
