import { merge } from 'rxjs';
import { assignWatermarks, tumblingEventTime, WatermarkScheduler } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('With idleAfter', (store) => {
  it('a silent input stops holding time back, and when all are silent, time follows the clock', figure(
    {
      name: 'idle',
      caption: 'two inputs with idleAfter: 6, then tumblingEventTime({ size: 10 })',
      inputs: ['phones', 'tills'],
      clock: true,
    },
    ({ events, scheduler, expectWindows }) => {
      const phones = events(      '-a--b-c----------', { a: 3, b: 8, c: 12 });
      const tills = events(       '--d--------------', { d: 2 });
      const stamp = assignWatermarks<{ time: number }>({ time: 'time', idleAfter: 6, scheduler });
      const results = merge(phones.pipe(stamp), tills.pipe(stamp)).pipe(
        tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }),
      );
      // The tills are idle at frame 8. The phones are at frame 12, which makes it 12 + 6; two frames on, 20.
      expectWindows(results).toBe('--------p-----q--', { p: '[0,10) [d, a, b]', q: '[10,20) [c]' });
    },
  ));

  it('the last window of a quiet stream closes', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '2s a 3999ms b', { a: 2000, b: 6000 });
      const results = source.pipe(
        tumblingEventTime({ size: '10s', time: 'time', watermark: { idleAfter: '5s' }, ...store }),
      );
      expectWindows(results).toBe('11s p', { p: '[0,10000) [a, b]' });
    });
  });

  it('an input that never speaks is idle that long after subscription', () => {
    windowMarbles(({ events, expectWindows }) => {
      const scheduler = new WatermarkScheduler();
      const phones = events(      '-a---b-----|', { a: 3, b: 14 });
      const tills = events(       '-----------|');
      const sales = merge(
        phones.pipe(assignWatermarks({ time: 'time', scheduler })),
        tills.pipe(assignWatermarks({ time: 'time', idleAfter: 8, scheduler })),
      );
      const results = sales.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe('--------p--(q|)', { p: '[0,10) [a]', q: '[10,20) [b]' });
    });
  });

  it('an input that wakes up behind the watermark is late', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a--------b-|', { a: 5, b: 6 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, time: 'time', watermark: { idleAfter: 3 }, onLate, ...store }),
      );
      expectWindows(results).toBe('------p-----|', { p: '[0,10) [a]' });
      expectLate(                 '----------b--');
    });
  });

  it('time stands still if advanceWhenIdle is false', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a 1m b-|', { a: 5, b: 6 });
      const watermark = { idleAfter: 3, advanceWhenIdle: false };
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', watermark, ...store }));
      expectWindows(results).toBe('-- 1m --(p|)', { p: '[0,10) [a, b]' });
    });
  });
});
