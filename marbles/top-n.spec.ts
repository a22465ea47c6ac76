import { agg, tumblingEventTime, windowTopN } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

const bid = (time: number, supplier: string, price: number) => ({ time, supplier, price });
const totals = {
  size: 10,
  time: 'time',
  key: 'supplier',
  aggregate: agg.sum<ReturnType<typeof bid>>('price'),
} as const;

// prettier-ignore
inEachStore('windowTopN', (store) => {
  it('ranks a window as it closes, and ranks it anew when a late event changes a score', figure(
    { name: 'top-n-revised', caption: 'sums per key (size: 10, allowedLateness: 5), then windowTopN({ n: 2 })' },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a--b--c-----d---|', {
        a: bid(1, 'A', 9),
        b: bid(3, 'B', 7),
        c: bid(6, 'C', 5),
        d: bid(8, 'A', -6),
      });
      const scheduler = watermarks('----------w-------', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ ...totals, allowedLateness: 5, scheduler, ...store }),
        windowTopN({ n: 2 }),
      );
      expectWindows(results).toBe( '----------p--q---|', {
        p: '[0,10) [#1 A: 9, #2 B: 7]',
        q: '[0,10) [#1 B: 7, #2 C: 5] late',
      });
    },
  ));

  it('ranks each window apart when one step closes several', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c------|', { a: bid(1, 'A', 9), b: bid(12, 'B', 7), c: bid(13, 'A', 5) });
      const scheduler = watermarks('-------w-----', { w: 20 });
      const results = source.pipe(tumblingEventTime({ ...totals, scheduler, ...store }), windowTopN({ n: 1 }));
      expectWindows(results).toBe( '-------(pq)-|', { p: '[0,10) [#1 A: 9]', q: '[10,20) [#1 B: 7]' });
    });
  });

  it('breaks ties by key, or lets them share a rank', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(       '-a-b-c-|', { a: bid(1, 'B', 8), b: bid(2, 'A', 8), c: bid(3, 'C', 5) });
      const sums = source.pipe(tumblingEventTime({ ...totals, ...store }));
      const numbered = sums.pipe(windowTopN({ n: 2 }));
      const ranked = sums.pipe(windowTopN({ n: 2, ties: 'rank' }));
      const dense = sums.pipe(windowTopN({ n: 2, ties: 'denseRank' }));
      expectWindows(numbered).toBe('-------(p|)', { p: '[0,10) [#1 A: 8, #2 B: 8]' });
      expectWindows(ranked).toBe(  '-------(p|)', { p: '[0,10) [#1 A: 8, #1 B: 8]' });
      expectWindows(dense).toBe(   '-------(p|)', { p: '[0,10) [#1 A: 8, #1 B: 8, #2 C: 5]' });
    });
  });
});

// prettier-ignore
describe('windowTopN after early results', () => {
  it('gives a whole new ranking for each', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-|', { a: bid(1, 'A', 5), b: bid(2, 'B', 7) });
      const results = source.pipe(tumblingEventTime({ ...totals, early: 'event' }), windowTopN({ n: 2 }));
      expectWindows(results).toBe('-p-q-(r|)', {
        p: '[0,10) [#1 A: 5] early',
        q: '[0,10) [#1 B: 7, #2 A: 5] early',
        r: '[0,10) [#1 B: 7, #2 A: 5] final',
      });
    });
  });
});
