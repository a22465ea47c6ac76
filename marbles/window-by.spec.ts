import { globalWindows, windowBy, type WindowAssigner } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';

// prettier-ignore
describe('windowBy', () => {
  it('fires the global window on completion, and for no watermark before', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-|', { a: 1, b: 1e12 });
      const results = source.pipe(windowBy({ assigner: globalWindows(), time: 'time' }));
      expectWindows(results).toBe('-----(p|)', { p: '[-Infinity,Infinity) [a, b] final' });
    });
  });

  it('puts an event in each window that the assigner names, and one with none is not late', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a-b-c--------|', { a: 1, b: 4, c: -1 });
      const scheduler = watermarks('-------w-x--', { w: 5, x: 8 });
      const assigner: WindowAssigner = {
        assign: (_event, time) => (time < 0 ? [] : [{ start: 0, end: 8 }, { start: time, end: time + 4 }]),
      };
      const results = source.pipe(windowBy({ assigner, time: 'time', scheduler, onLate }));
      expectWindows(results).toBe( '-------p-(qr)-|', { p: '[1,5) [a]', q: '[0,8) [a, b]', r: '[4,8) [b]' });
      expectLate(                  '------------');
    });
  });

  it('merges the windows of a merging assigner when they overlap or touch', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: 2, b: 6, c: 11 });
      const assigner: WindowAssigner = { merging: true, assign: (_event, time) => [{ start: time - 2, end: time + 2 }] };
      const results = source.pipe(windowBy({ assigner, time: 'time' }));
      expectWindows(results).toBe('-----p-(q|)', { p: '[0,8) [a, b]', q: '[9,13) [c]' });
    });
  });

  it('runs on the clock without time', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b---c---|');
      const results = source.pipe(
        windowBy({ assigner: { assign: (_event, now) => [{ start: now, end: now + 3 }] } }),
      );
      expectWindows(results).toBe('----p-q---r|', { p: '[1,4) [a]', q: '[3,6) [b]', r: '[7,10) [c]' });
    });
  });
});
