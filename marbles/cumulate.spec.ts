import { cumulate } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('A cumulating window', (store) => {
  it('grows by a step at a time, and starts again at its full size', figure(
    { name: 'cumulate', caption: 'cumulate({ size: 30, step: 10 })' },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b----c------|', { a: 4, b: 13, c: 32 });
      const scheduler = watermarks('---w----x---y--z--', { w: 10, x: 20, y: 30, z: 40 });
      const results = source.pipe(cumulate({ size: 30, step: 10, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---p----q---r--s-(tu|)', {
        p: '[0,10) [a]',
        q: '[0,20) [a, b]',
        r: '[0,30) [a, b]',
        s: '[30,40) [c]',
        t: '[30,50) [c]',
        u: '[30,60) [c]',
      });
    },
  ));

  it('gives no result for the steps before the first event', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---------|', { a: 10 });
      const scheduler = watermarks('---w-x-y-z--', { w: 10, x: 19, y: 20, z: 30 });
      const results = source.pipe(cumulate({ size: 30, step: 10, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-------p-q-|', { p: '[0,20) [a]', q: '[0,30) [a]' });
    });
  });

  it('counts an event that missed one step in the steps still to come', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a---b-------|', { a: 4, b: 6 });
      const scheduler = watermarks('---w---x------', { w: 10, x: 30 });
      const results = source.pipe(cumulate({ size: 30, step: 10, time: 'time', scheduler, onLate, ...store }));
      expectWindows(results).toBe( '---p---(qr)--|', { p: '[0,10) [a]', q: '[0,20) [a, b]', r: '[0,30) [a, b]' });
      expectLate(                  '--------------');
    });
  });
});
