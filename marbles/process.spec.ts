import { agg, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('process', (store) => {
  it('runs on each firing, with state that lasts as long as the window', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b-c---|', { a: 1, b: 2, c: 11 });
      const scheduler = watermarks('---w-----x--', { w: 10, x: 20 });
      const results = source.pipe(
        tumblingEventTime({
          size: 10, allowedLateness: 5, time: 'time', aggregate: agg.count(), scheduler, ...store,
          process(count, { windowState, watermark }) {
            const before = windowState.get('count');
            windowState.set('count', count);
            return { count, before, watermark };
          },
        }),
      );
      expectWindows(results).toBe( '---p-q---r-|', {
        p: '[0,10) {count: 1, before: undefined, watermark: 10}',
        q: '[0,10) {count: 2, before: 1, watermark: 10} late',
        r: '[10,20) {count: 1, before: undefined, watermark: 20}',
      });
    });
  });
});
