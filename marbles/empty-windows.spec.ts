import { agg, hop, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('With emitEmpty', (store) => {
  it('windows without events come out from the first event\'s onwards, as the watermark reaches each', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '---a-------|', { a: 14 });
      const scheduler = watermarks('-w---x-y-z--', { w: 10, x: 20, y: 29, z: 30 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, emitEmpty: true, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '-----p---q-|', { p: '[10,20) [a]', q: '[20,30) []' });
    });
  });

  it('an empty window waits if the step that closes its neighbour falls one short', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-----|', { a: 4 });
      const scheduler = watermarks('---w-x--', { w: 19, x: 20 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, emitEmpty: true, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p-q-|', { p: '[0,10) [a]', q: '[10,20) []' });
    });
  });

  it('one step fills every hole in order, and completion adds none past the last event', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b------|', { a: 4, b: 35 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, emitEmpty: true, time: 'time', aggregate: agg.count(), ...store }),
      );
      expectWindows(results).toBe('---(pqr)--(s|)', {
        p: '[0,10) 1',
        q: '[10,20) 0',
        r: '[20,30) 0',
        s: '[30,40) 1',
      });
    });
  });

  it('each listed key has a result in every window', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-|', { a: { time: 4, shop: 'north' } });
      const emitEmpty = { keys: ['north', 'south'] };
      const results = source.pipe(tumblingEventTime({ size: 10, emitEmpty, time: 'time', key: 'shop', ...store }));
      expectWindows(results).toBe('---(pq|)', { p: '[0,10) north: [a]', q: '[0,10) south: []' });
    });
  });

  it('a late event revises an empty window', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a--------b-|', { a: 4, b: 15 });
      const scheduler = watermarks('---w---------', { w: 20 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, emitEmpty: true, allowedLateness: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---(pq)---r-|', { p: '[0,10) [a]', q: '[10,20) []', r: '[10,20) [b] late' });
    });
  });

  it('a hop goes on once its events have slid out', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-------|', { a: 6 });
      const scheduler = watermarks('---w------', { w: 20 });
      const results = source.pipe(hop({ size: 10, slide: 5, emitEmpty: true, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---(pqr)-|', { p: '[0,10) [a]', q: '[5,15) [a]', r: '[10,20) []' });
    });
  });
});
