import { assignWatermarks, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('An event that is out of order', (store) => {
  it('is on time while the watermark, held back by outOfOrder, is short of its window\'s end', figure(
    { name: 'out-of-order', caption: 'tumblingEventTime({ size: 10 }), with outOfOrder: 5' },
    ({ events, scheduler, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a--b--c--d--e--|', { a: 6, b: 12, c: 8, d: 15, e: 9 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', outOfOrder: 5, scheduler }),
        tumblingEventTime({ size: 10, time: 'time', scheduler, onLate, ...store }),
      );
      expectWindows(results).toBe('----------p-----(q|)', { p: '[0,10) [a, c]', q: '[10,20) [b, d]' });
      expectLate(                 '-------------e---');
    },
  ));

  it('has until the greatest time is the end plus outOfOrder, to the millisecond', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b-c-d-|', { a: 14, b: 3, c: 15, d: 4 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, time: 'time', watermark: { outOfOrder: 5 }, onLate, ...store }),
      );
      expectWindows(results).toBe('-----p---(q|)', { p: '[0,10) [b]', q: '[10,20) [a, c]' });
      expectLate(                 '-------d--');
    });
  });

  it('is not late just for being behind the watermark', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '---a---|', { a: 1 });
      const scheduler = watermarks('-w---x--', { w: 9, x: 10 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, onLate, ...store }));
      expectWindows(results).toBe( '-----p-|', { p: '[0,10) [a]' });
      expectLate(                  '--------');
    });
  });

  it('does not move the watermark back', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b-c-|', { a: 25, b: 3, c: 12 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', onLate, ...store }));
      expectWindows(results).toBe('-------(p|)', { p: '[20,30) [a]' });
      expectLate(                 '---b-c--');
    });
  });

  it('is never late in batch mode, where every window waits for completion', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b-c-|', { a: 1000, b: 3, c: 12 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, time: 'time', watermark: { outOfOrder: Infinity }, onLate, ...store }),
      );
      expectWindows(results).toBe('-------(pqr|)', { p: '[0,10) [b]', q: '[10,20) [c]', r: '[1000,1010) [a]' });
      expectLate(                 '--------');
    });
  });

  it('has until the next tick when the watermark moves on an interval', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b-c------d-|', { a: 2, b: 15, c: 4, d: 5 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, time: 'time', watermark: { interval: 10 }, onLate, ...store }),
      );
      expectWindows(results).toBe('----------p---(q|)', { p: '[0,10) [a, c]', q: '[10,20) [b]' });
      expectLate(                 '------------d--');
    });
  });
});
