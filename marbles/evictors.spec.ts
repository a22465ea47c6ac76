import { evictors, session, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { figure } from './support/figure.js';

interface Reading {
  time: number;
  level: number;
}

const apart = (event: Reading, last: Reading): number => Math.abs(event.level - last.level);

// prettier-ignore
describe('evictors.count', () => {
  it('keeps the last events to arrive, whatever their times', figure(
    { name: 'evictor-count', caption: 'tumblingEventTime({ size: 10, evictor: evictors.count(2) })' },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a--b--c--d-----|', { a: 1, b: 8, c: 3, d: 6 });
      const scheduler = watermarks('-------------w---', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, evictor: evictors.count(2), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-------------p--|', { p: '[0,10) [c, d]' });
    },
  ));

  it('shows its effect only in the next result when it evicts after the aggregation', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c---d-|', { a: 1, b: 2, c: 3, d: 4 });
      const scheduler = watermarks('-------w----', { w: 10 });
      const evictor = evictors.count<{ time: number }>(1, { after: true });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, evictor, time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-------p-q-|', { p: '[0,10) [a, b, c]', q: '[0,10) [c, d] late' });
    });
  });

  it('goes by arrival across sessions that merge', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c-|', { a: 10, b: 0, c: 5 });
      const scheduler = watermarks('--------');
      const results = source.pipe(session({ gap: 5, evictor: evictors.count(2), time: 'time', scheduler }));
      expectWindows(results).toBe( '-------(p|)', { p: '[0,15) [b, c]' });
    });
  });
});

// prettier-ignore
describe('evictors.time', () => {
  it('keeps the events less than that much older than the newest', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: 8, b: 5, c: 6 });
      const results = source.pipe(tumblingEventTime({ size: 10, evictor: evictors.time(3), time: 'time' }));
      expectWindows(results).toBe('-------(p|)', { p: '[0,10) [c, a]' });
    });
  });

  it('may evict after the aggregation', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b---c-|', { a: 1, b: 8, c: 2 });
      const scheduler = watermarks('-----w----', { w: 10 });
      const evictor = evictors.time<{ time: number }>(3, { after: true });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, evictor, time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-----p-q-|', { p: '[0,10) [a, b]', q: '[0,10) [c, b] late' });
    });
  });
});

// prettier-ignore
describe('evictors.delta', () => {
  it('keeps the events less than the threshold from the last to arrive, and the others are gone for good', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c---d-|', {
        a: { time: 1, level: 10 },
        b: { time: 2, level: 11 },
        c: { time: 3, level: 15 },
        d: { time: 4, level: 12 },
      });
      const scheduler = watermarks('-------w----', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, evictor: evictors.delta(5, apart), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-------p-q-|', { p: '[0,10) [b, c]', q: '[0,10) [b, c, d] late' });
    });
  });

  it('may evict after the aggregation', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b---c-|', {
        a: { time: 1, level: 10 },
        b: { time: 2, level: 15 },
        c: { time: 3, level: 0 },
      });
      const scheduler = watermarks('-----w----', { w: 10 });
      const evictor = evictors.delta(5, apart, { after: true });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, evictor, time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-----p-q-|', { p: '[0,10) [a, b]', q: '[0,10) [b, c] late' });
    });
  });
});
