import { liveWindows, session, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('liveWindows', (store) => {
  it('emits one table for a step, and revises a row in place', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b---c-|', { a: 1, b: 12, c: 2 });
      const scheduler = watermarks('-----w----', { w: 20 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 20, time: 'time', scheduler, ...store }),
        liveWindows({ keep: 100 }),
      );
      expectWindows(results).toBe( '-----p-q-|', {
        p: ['[0,10) [a]', '[10,20) [b]'],
        q: ['[0,10) [a, c] late', '[10,20) [b]'],
      });
    });
  });

  it('drops a row whose end is keep behind the newest', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: 1, b: 12, c: 23 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', ...store }), liveWindows({ keep: 20 }));
      expectWindows(results).toBe('---p-q-(r|)', {
        p: ['[0,10) [a]'],
        q: ['[0,10) [a]', '[10,20) [b]'],
        r: ['[10,20) [b]', '[20,30) [c]'],
      });
    });
  });

  it('drops the sessions that a merged one replaces', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b---c-|', { a: 100, b: 116, c: 108 });
      const scheduler = watermarks('-----w----', { w: 130 });
      const results = source.pipe(
        session({ gap: 10, allowedLateness: 100, time: 'time', scheduler, ...store }),
        liveWindows({ keep: 100 }),
      );
      expectWindows(results).toBe( '-----p-q-|', {
        p: ['[100,110) [a]', '[116,126) [b]'],
        q: ['[100,126) [a, c, b] late'],
      });
    });
  });
});
