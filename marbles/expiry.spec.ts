import { hop, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('Under a limit of one window', (store) => {
  it('there is room for the next as soon as the watermark is at the expiry of the first', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-----b-|', { a: 2, b: 22 });
      const scheduler = watermarks('---w-x----', { w: 10, x: 15 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, limits: { windows: 1 }, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p-----(q|)', { p: '[0,10) [a]', q: '[20,30) [b]' });
    });
  });

  it('there is no room a millisecond before', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-----b-|', { a: 2, b: 22 });
      const scheduler = watermarks('---w-x----', { w: 10, x: 14 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, limits: { windows: 1 }, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p---#', { p: '[0,10) [a]' }, { code: 'LIMIT_EXCEEDED' });
    });
  });
});

// prettier-ignore
describe('A hopping window that expires as it closes', () => {
  it('takes no room besides its slices', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-----|', { a: 5 });
      const scheduler = watermarks('---w-x--', { w: 10, x: 15 });
      const results = source.pipe(hop({ size: 10, slide: 5, limits: { windows: 1 }, time: 'time', scheduler }));
      expectWindows(results).toBe( '---p-q-|', { p: '[0,10) [a] final', q: '[5,15) [a] final' });
    });
  });
});
