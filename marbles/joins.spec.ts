import { agg, asOfJoin, assignWatermarks, intervalJoin, windowJoin } from 'rxjs-event-time';
import { it } from 'vitest';
import { figure } from './support/figure.js';

const sides = { left: { time: 'time' }, right: { time: 'time' } } as const;

// prettier-ignore
it('intervalJoin emits a pair as it is found, and a lone event once its match can no longer come', figure(
  {
    name: 'interval-join',
    caption: "intervalJoin(payments, { between: [0, 5], type: 'left' })",
    inputs: ['orders', 'payments'],
  },
  ({ events, scheduler, expectWindows }) => {
    const orders = events(      '-a---b-----c----|', { a: 8, b: 12, c: 19 });
    const payments = events(    '---x----y-----z-|', { x: 11, y: 18, z: 20 });
    const stamp = assignWatermarks<{ time: number }>({ time: 'time', scheduler });
    const results = orders.pipe(
      stamp,
      intervalJoin(payments.pipe(stamp), { ...sides, between: [0, 5], type: 'left', scheduler }),
    );
    expectWindows(results).toBe('---p-------q--r-|', {
      p: { time: 11, left: 'a', right: 'x' },
      q: { time: 17, left: 'b', right: undefined },
      r: { time: 20, left: 'c', right: 'z' },
    });
  },
));

// prettier-ignore
it('asOfJoin waits until no earlier quote can come, and then takes the one that held', figure(
  {
    name: 'as-of-join',
    caption: 'asOfJoin(quotes), with outOfOrder 3',
    inputs: ['trades', 'quotes'],
  },
  ({ events, scheduler, expectWindows }) => {
    const trades = events(      '---a-------b---|', { a: 5, b: 9 });
    const quotes = events(      '-w---x-y-z-----|', { w: 1, x: 7, y: 4, z: 10 });
    const stamp = assignWatermarks<{ time: number }>({ time: 'time', outOfOrder: 3, scheduler });
    const results = trades.pipe(stamp, asOfJoin(quotes.pipe(stamp), { ...sides, scheduler }));
    expectWindows(results).toBe('-----------p---(q|)', {
      p: { time: 5, left: 'a', right: 'y' },
      q: { time: 9, left: 'b', right: 'x' },
    });
  },
));

// prettier-ignore
it('windowJoin emits both sides of a window once both have passed its end', figure(
  {
    name: 'window-join',
    caption: "windowJoin(clicks, { size: 10, type: 'left' }), counting each side",
    inputs: ['views', 'clicks'],
  },
  ({ events, scheduler, expectWindows }) => {
    const views = events(       '-a---b-c-----|', { a: 1, b: 4, c: 12 });
    const clicks = events(      '---x-----y---|', { x: 3, y: 21 });
    const stamp = assignWatermarks<{ time: number }>({ time: 'time', scheduler });
    const side = { time: 'time', aggregate: agg.count() } as const;
    const results = views.pipe(
      stamp,
      windowJoin(clicks.pipe(stamp), { left: side, right: side, size: 10, type: 'left', scheduler }),
    );
    expectWindows(results).toBe('---------p---(q|)', {
      p: '[0,10) {left: 2, right: 1}',
      q: '[10,20) {left: 1, right: 0}',
    });
  },
));
