import { agg, session } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

/** Every order in which three events may arrive. */
const ORDERS = ['abc', 'acb', 'bac', 'bca', 'cab', 'cba'];

// prettier-ignore
inEachStore('Sessions that an event falls between', (store) => {
  it('become one if it touches both, whichever came first', () => {
    windowMarbles(({ events, expectWindows }) => {
      for (const order of ORDERS) {
        const source = events(`(${order})-d-e-|`, { a: 0, b: 10, c: 20, d: 5, e: 15 });
        const results = source.pipe(session({ gap: 5, time: 'time', watermark: { outOfOrder: 30 }, ...store }));
        expectWindows(results).toBe('10ms (p|)', { p: '[0,25) [a, d, b, e, c]' });
      }
    });
  });

  it('stay apart from it where it misses by a millisecond, whichever came first', () => {
    windowMarbles(({ events, expectWindows }) => {
      for (const order of ORDERS) {
        const source = events(`(${order})-d-e-|`, { a: 0, b: 11, c: 22, d: 6, e: 16 });
        const results = source.pipe(session({ gap: 5, time: 'time', watermark: { outOfOrder: 30 }, ...store }));
        expectWindows(results).toBe('10ms (pqr|)', { p: '[0,5) [a]', q: '[6,21) [d, b, e]', r: '[22,27) [c]' });
      }
    });
  });

  it('become one when the gap between them is a single millisecond', () => {
    windowMarbles(({ events, expectWindows }) => {
      for (const order of ORDERS) {
        const source = events(`(${order})-d-e-|`, { a: 0, b: 6, c: 12, d: 1, e: 11 });
        const results = source.pipe(session({ gap: 5, time: 'time', watermark: { outOfOrder: 30 }, ...store }));
        expectWindows(results).toBe('10ms (p|)', { p: '[0,17) [a, d, b, e, c]' });
      }
    });
  });
});

// prettier-ignore
inEachStore('A late event in a session', (store) => {
  it('bridges two emitted sessions, and the result names those that it replaces', figure(
    { name: 'session-bridge', caption: 'session({ gap: 5, allowedLateness: 20 })' },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b-----c---|', { a: 1, b: 10, c: 5 });
      const scheduler = watermarks('---w----x-------', { w: 8, x: 16 });
      const results = source.pipe(session({ gap: 5, allowedLateness: 20, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---p----q--r---|', {
        p: '[1,6) [a]',
        q: '[10,15) [b]',
        r: '[1,15) [a, c, b] late replaces [1,6) [10,15)',
      });
    },
  ));

  it('reopens an emitted session if it carries its end past the watermark', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b-----|', { a: 0, b: 4 });
      const scheduler = watermarks('---w---x-y--', { w: 6, x: 8, y: 9 });
      const results = source.pipe(session({ gap: 5, allowedLateness: 20, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---p-----q-|', { p: '[0,5) [a]', q: '[0,9) [a, b] replaces [0,5)' });
    });
  });

  it('revises a session that it falls inside, and replaces nothing', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b---c-d-|', { a: 0, b: 4, c: 0, d: 4 });
      const scheduler = watermarks('-----w------', { w: 9 });
      const results = source.pipe(
        session({ gap: 5, allowedLateness: 20, time: 'time', aggregate: agg.count(), scheduler, ...store }),
      );
      const window = { start: 0, end: 9 };
      expectWindows(results).toBe( '-----p-q-r-|', {
        p: '[0,9) 2',
        q: { window, value: 3, timing: 'late', replaces: undefined },
        r: { window, value: 4, timing: 'late', replaces: undefined },
      });
    });
  });

  it('is judged after merging, so an open session saves it', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a---b-c---|', { a: 10, b: 4, c: 5 });
      const scheduler = watermarks('---w-----x--', { w: 12, x: 15 });
      const results = source.pipe(session({ gap: 5, time: 'time', scheduler, onLate, ...store }));
      expectWindows(results).toBe( '---------p-|', { p: '[5,15) [c, a]' });
      expectLate(                  '-----b------');
    });
  });

  it('makes a session of its own if that ends a millisecond past the watermark', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '---a-b---|', { a: 5, b: 6 });
      const scheduler = watermarks('-w-----x--', { w: 10, x: 11 });
      const results = source.pipe(session({ gap: 5, time: 'time', scheduler, onLate, ...store }));
      expectWindows(results).toBe( '-------p-|', { p: '[6,11) [b]' });
      expectLate(                  '---a------');
    });
  });

  it('cannot join a session that has expired', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b---|', { a: 0, b: 4 });
      const scheduler = watermarks('---w---x--', { w: 5, x: 9 });
      const results = source.pipe(session({ gap: 5, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---p---q-|', { p: '[0,5) [a] final', q: '[4,9) [b] final' });
    });
  });
});
