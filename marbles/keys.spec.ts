import { rollup, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('With a key', (store) => {
  it('each key has its own result, and one watermark closes them all', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-d------|', {
        a: { time: 1, shop: 'north' },
        b: { time: 2, shop: 'south' },
        c: { time: 3, shop: 'north' },
        d: { time: 10, shop: 'east' },
      });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', key: 'shop', ...store }));
      expectWindows(results).toBe('-------(pq)---(r|)', {
        p: '[0,10) north: [a, c]',
        q: '[0,10) south: [b]',
        r: '[10,20) east: [d]',
      });
    });
  });

  it('a late event revises only its own key', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b------c-|', {
        a: { time: 1, shop: 'north' },
        b: { time: 2, shop: 'south' },
        c: { time: 3, shop: 'south' },
      });
      const scheduler = watermarks('-----w-------', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', key: 'shop', scheduler, ...store }),
      );
      expectWindows(results).toBe( '-----(pq)-r-|', {
        p: '[0,10) north: [a]',
        q: '[0,10) south: [b]',
        r: '[0,10) south: [b, c] late',
      });
    });
  });

  it('rollup puts an event in a result for each level', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-|', { a: { time: 1, shop: 'north' }, b: { time: 2, shop: 'south' } });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', key: rollup('shop'), ...store }));
      expectWindows(results).toBe('-----(pqr|)', {
        p: '[0,10) {shop: north}: [a]',
        q: '[0,10) {}: [a, b]',
        r: '[0,10) {shop: south}: [b]',
      });
    });
  });
});
