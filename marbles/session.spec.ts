import { assignWatermarks, session } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('A session', (store) => {
  it('lasts until a gap after its last event', figure(
    { name: 'session', caption: 'session({ gap: 5 })' },
    ({ events, scheduler, expectWindows }) => {
      const source = events(      '-a--b--c--d--e--f--|', { a: 1, b: 4, c: 8, d: 20, e: 23, f: 40 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', scheduler }),
        session({ gap: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe('----------p-----q--(r|)', {
        p: '[1,13) [a, b, c]',
        q: '[20,28) [d, e]',
        r: '[40,45) [f]',
      });
    },
  ));

  it('takes an event at exactly its end, but not one a millisecond later', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: 0, b: 5, c: 11 });
      const results = source.pipe(session({ gap: 5, time: 'time', ...store }));
      expectWindows(results).toBe('-----p-(q|)', { p: '[0,10) [a, b]', q: '[11,16) [c]' });
    });
  });

  it('takes an event exactly a gap before its start, but not one a millisecond earlier', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: 20, b: 15, c: 9 });
      const results = source.pipe(session({ gap: 5, time: 'time', watermark: { outOfOrder: Infinity }, ...store }));
      expectWindows(results).toBe('-------(pq|)', { p: '[9,14) [c]', q: '[15,25) [b, a]' });
    });
  });

  it('grows by as little as a millisecond at either end', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: 10, b: 11, c: 9 });
      const results = source.pipe(session({ gap: 5, time: 'time', ...store }));
      expectWindows(results).toBe('-------(p|)', { p: '[9,16) [c, a, b]' });
    });
  });

  it('closes when the watermark reaches the end that it has grown to', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-------|', { a: 0, b: 3 });
      const scheduler = watermarks('-----w-x-y--', { w: 5, x: 7, y: 8 });
      const results = source.pipe(session({ gap: 5, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---------p-|', { p: '[0,8) [a, b] final' });
    });
  });

  it('may take its gap from each event', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', {
        a: { time: 12, gap: 5 },
        b: { time: 12, gap: 9 },
        c: { time: 13, gap: 1 },
      });
      const results = source.pipe(session({ gap: (event) => event.gap, time: 'time', ...store }));
      expectWindows(results).toBe('-------(p|)', { p: '[12,21) [a, b, c]' });
    });
  });

  it('is kept alive only by events of its own key', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', {
        a: { time: 0, user: 'ann' },
        b: { time: 4, user: 'bob' },
        c: { time: 8, user: 'bob' },
      });
      const results = source.pipe(session({ gap: 5, time: 'time', key: 'user', ...store }));
      expectWindows(results).toBe('-----p-(q|)', { p: '[0,5) ann: [a]', q: '[4,13) bob: [b, c]' });
    });
  });
});
