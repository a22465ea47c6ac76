import { map } from 'rxjs';
import { agg, assignWatermarks, rolling, tumblingEventTime, WatermarkScheduler } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { figure } from './support/figure.js';

const values = map(({ value }: { value: unknown }) => value);

// prettier-ignore
describe('rolling', () => {
  it('gives each event those of the range before it, in time order, once the watermark is past it', figure(
    { name: 'rolling', caption: 'rolling({ range: 5 }), with outOfOrder: 3' },
    ({ events, scheduler, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b--c-d----e-f--|', { a: 1, b: 5, c: 3, d: 9, e: 4, f: 14 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', outOfOrder: 3, scheduler }),
        rolling({ range: 5, time: 'time', scheduler, onLate }),
      );
      expectWindows(results).toBe('---p----(qr)---s--(t|)', {
        p: { time: 1, event: 'a', value: ['a'] },
        q: { time: 3, event: 'c', value: ['a', 'c'] },
        r: { time: 5, event: 'b', value: ['a', 'c', 'b'] },
        s: { time: 9, event: 'd', value: ['b', 'd'] },
        t: { time: 14, event: 'f', value: ['d', 'f'] },
      });
      expectLate(                 '-------------e-----');
    },
  ));

  it('gives a moving sum of 1, 3 and 6 for the times 1, 3 and 4', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: { time: 1, value: 1 }, b: { time: 4, value: 3 }, c: { time: 3, value: 2 } });
      const results = source.pipe(
        rolling({ range: 5, time: 'time', watermark: { outOfOrder: 5 }, aggregate: agg.sum('value') }),
        map(({ time, value }) => [time, value]),
      );
      expectWindows(results).toBe('-------(pqr|)', { p: '[1, 1]', q: '[3, 3]', r: '[4, 6]' });
    });
  });

  it('waits for every event of the same time, and has them all in each range', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b------|', { a: 5, b: 5 });
      const scheduler = watermarks('---w---x-----', { w: 5, x: 5.5 });
      const results = source.pipe(rolling({ range: 0, time: 'time', scheduler }), values);
      expectWindows(results).toBe( '-------(pp)-|', { p: '[a, b]' });
    });
  });

  it('counts rows in time order, and those of one time in arrival order', figure(
    { name: 'rolling-rows', caption: 'rolling({ rows: 2 }), with outOfOrder: 3' },
    ({ events, scheduler, expectWindows }) => {
      const source = events(      '-a-b-c-d------|', { a: 4, b: 2, c: 4, d: 20 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', outOfOrder: 3, scheduler }),
        rolling({ rows: 2, time: 'time', scheduler }),
      );
      expectWindows(results).toBe('-------(pqr)--(s|)', {
        p: { time: 2, event: 'b', value: ['b'] },
        q: { time: 4, event: 'a', value: ['b', 'a'] },
        r: { time: 4, event: 'c', value: ['a', 'c'] },
        s: { time: 20, event: 'd', value: ['c', 'd'] },
      });
    },
  ));

  it('leaves nothing late for a window behind it on the same scheduler', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const scheduler = new WatermarkScheduler();
      const source = events(      '-a-b-c-d----|', { a: 9, b: 19, c: 12, d: 90 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', outOfOrder: 10, scheduler }),
        rolling({ range: Infinity, time: 'time', scheduler, aggregate: agg.count() }),
        tumblingEventTime({ size: 10, time: 'time', scheduler, onLate, aggregate: agg.collect('value') }),
      );
      expectWindows(results).toBe('-------(pq)-(r|)', { p: '[0,10) [1]', q: '[10,20) [2, 3]', r: '[90,100) [4]' });
      expectLate(                 '-------------');
    });
  });
});
