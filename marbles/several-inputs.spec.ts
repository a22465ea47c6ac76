import { filter, merge } from 'rxjs';
import { assignWatermarks, tumblingEventTime, WatermarkScheduler } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('With several inputs', (store) => {
  it('the watermark is the least of theirs, so the slowest decides when a window closes', figure(
    {
      name: 'several-inputs',
      caption: 'two inputs of one scheduler, then tumblingEventTime({ size: 10 })',
      inputs: ['phones', 'tills'],
    },
    ({ events, scheduler, expectWindows }) => {
      const phones = events(      '-a---b-----c----|', { a: 3, b: 14, c: 18 });
      const tills = events(       '---d----e-----f-|', { d: 2, e: 7, f: 12 });
      const stamp = assignWatermarks<{ time: number }>({ time: 'time', scheduler });
      const results = merge(phones.pipe(stamp), tills.pipe(stamp)).pipe(
        tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe('--------------p-(q|)', { p: '[0,10) [d, a, e]', q: '[10,20) [f, b, c]' });
    },
  ));

  it('one that has not spoken holds time back until it completes', () => {
    windowMarbles(({ events, expectWindows }) => {
      const scheduler = new WatermarkScheduler();
      const phones = events(      '-a-b-------|', { a: 3, b: 14 });
      const tills = events(       '-------|');
      const stamp = assignWatermarks<{ time: number }>({ time: 'time', scheduler });
      const results = merge(phones.pipe(stamp), tills.pipe(stamp)).pipe(
        tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe('-------p---(q|)', { p: '[0,10) [a]', q: '[10,20) [b]' });
    });
  });

  it('each has its own outOfOrder', () => {
    windowMarbles(({ events, expectWindows }) => {
      const scheduler = new WatermarkScheduler();
      const phones = events(      '-a---b-c-|', { a: 3, b: 14, c: 15 });
      const tills = events(       '---d-----|', { d: 10 });
      const sales = merge(
        phones.pipe(assignWatermarks({ time: 'time', outOfOrder: 5, scheduler })),
        tills.pipe(assignWatermarks({ time: 'time', scheduler })),
      );
      const results = sales.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe('-------p-(q|)', { p: '[0,10) [a]', q: '[10,20) [d, b, c]' });
    });
  });

  it('partitions of one source count as inputs, so a fast one makes nothing late', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b-c-|', {
        a: { time: 1003, line: 'fast' },
        b: { time: 3, line: 'slow' },
        c: { time: 12, line: 'slow' },
      });
      const watermark = { partitionBy: 'line', partitions: ['fast', 'slow'] } as const;
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', watermark, onLate, ...store }));
      expectWindows(results).toBe('-----p-(qr|)', { p: '[0,10) [b]', q: '[10,20) [c]', r: '[1000,1010) [a]' });
      expectLate(                 '--------');
    });
  });

  it('events that a filter removes still move time', () => {
    windowMarbles(({ events, expectWindows }) => {
      const scheduler = new WatermarkScheduler();
      const source = events(      '-a-b-c-|', { a: 3, b: 8, c: 15 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', scheduler }),
        filter(({ time }) => time === 3),
        tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe('-----p-|', { p: '[0,10) [a]' });
    });
  });
});
