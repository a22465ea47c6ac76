import { filter } from 'rxjs';
import { agg, tumblingEventTime, windowTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('A window over windowTime', (store) => {
  it('closes in the same step as its last inner window', figure(
    {
      name: 'windows-of-windows',
      caption: 'counts in windows of 10, summed in windows of 20 with time: windowTime',
      outputs: ['counts', 'sums'],
    },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b-c----d---|', { a: 1, b: 12, c: 19, d: 21 });
      const scheduler = watermarks('---w------x------', { w: 10, x: 20 });
      const counts = source.pipe(
        tumblingEventTime({ size: 10, time: 'time', aggregate: agg.count(), scheduler, ...store }),
      );
      const sums = counts.pipe(tumblingEventTime({ size: 20, time: windowTime, aggregate: agg.sum('value') }));
      expectWindows(counts).toBe(  '---p------q-----(r|)', { p: '[0,10) 1', q: '[10,20) 2', r: '[20,30) 1' });
      expectWindows(sums).toBe(    '----------s-----(t|)', { s: '[0,20) 3', t: '[20,40) 1' });
    },
  ));

  it('follows the inner watermark even when the inner operator has nothing to emit', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: 1, b: 19, c: 20 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, time: 'time', ...store }),
        filter(({ window }) => window.start === 0),
        tumblingEventTime({ size: 20, time: windowTime, aggregate: agg.count() }),
      );
      expectWindows(results).toBe('-----p-|', { p: '[0,20) 1' });
    });
  });

  it('fails on a late inner result, which would count twice', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b-|', { a: 1, b: 2 });
      const scheduler = watermarks('---w----', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', scheduler, ...store }),
        tumblingEventTime({ size: 20, time: windowTime }),
      );
      expectWindows(results).toBe( '-----#', {}, { code: 'PROVISIONAL_RESULT' });
    });
  });
});
