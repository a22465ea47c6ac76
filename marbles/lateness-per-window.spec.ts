import { hop } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('An event in overlapping windows', (store) => {
  it('may be too late for one and on time for the next, and is late only when it has missed them all', figure(
    { name: 'late-for-one-hop', caption: 'hop({ size: 10, slide: 5 })' },
    ({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a----b-----c--|', { a: 6, b: 8, c: 7 });
      const scheduler = watermarks('---w-----x------', { w: 10, x: 15 });
      const results = source.pipe(hop({ size: 10, slide: 5, time: 'time', scheduler, onLate, ...store }));
      expectWindows(results).toBe( '---p-----q-----|', { p: '[0,10) [a]', q: '[5,15) [a, b]' });
      expectLate(                  '------------c---');
    },
  ));

  it('joins an open window that starts at its very time, but not one that starts a millisecond later', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '---a-b---|', { a: 4, b: 5 });
      const scheduler = watermarks('-w-----x--', { w: 14, x: 15 });
      const results = source.pipe(hop({ size: 10, slide: 5, time: 'time', scheduler, onLate, ...store }));
      expectWindows(results).toBe( '-------p-|', { p: '[5,15) [b]' });
      expectLate(                  '---a------');
    });
  });

  it('revises a closed window and waits in an open one', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b-c---|', { a: 6, b: 5, c: 4 });
      const scheduler = watermarks('---w-----x--', { w: 10, x: 15 });
      const results = source.pipe(hop({ size: 10, slide: 5, allowedLateness: 5, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---p-q-r-s-|', {
        p: '[0,10) [a]',
        q: '[0,10) [b, a] late',
        r: '[0,10) [c, b, a] late',
        s: '[5,15) [b, a]',
      });
    });
  });

  it('revises each of its windows that has closed and not expired, and no other', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '---a------b------|', { a: 5, b: 4 });
      const scheduler = watermarks('-w----------------', { w: 15 });
      const results = source.pipe(
        hop({ size: 10, slide: 5, allowedLateness: 20, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---(pq)---(rs)---|', {
        p: '[0,10) [a] late',
        q: '[5,15) [a] late',
        r: '[-5,5) [b] late',
        s: '[0,10) [b, a] late',
      });
    });
  });
});
