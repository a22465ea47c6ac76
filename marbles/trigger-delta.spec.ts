import { triggers, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';

const rise = triggers.delta<{ time: number }>(3, (last, next) => next.time - last.time);

// prettier-ignore
describe('triggers.delta', () => {
  it('fires when an event is more than the threshold from the first, and then from the last that fired', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-d-e-|', { a: 0, b: 3, c: 4, d: 7, e: 8 });
      const results = source.pipe(tumblingEventTime({ size: 10, trigger: rise, time: 'time' }));
      expectWindows(results).toBe('-----p---q-|', { p: '[0,10) [a, b, c] early', q: '[0,10) [a, b, c, d, e] early' });
    });
  });

  it('keeps its reference when it is purging', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-d-e-|', { a: 0, b: 3, c: 4, d: 7, e: 8 });
      const results = source.pipe(tumblingEventTime({ size: 10, trigger: triggers.purging(rise), time: 'time' }));
      expectWindows(results).toBe('-----p---q-|', { p: '[0,10) [a, b, c] early', q: '[0,10) [d, e] early' });
    });
  });
});
