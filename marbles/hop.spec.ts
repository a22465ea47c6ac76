import { assignWatermarks, hop } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('A hopping window', (store) => {
  it('starts at every slide, so an event is in several', figure(
    { name: 'hop', caption: 'hop({ size: 10, slide: 5 })' },
    ({ events, scheduler, expectWindows }) => {
      const source = events(      '-a--b--c-------|', { a: 6, b: 12, c: 17 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', scheduler }),
        hop({ size: 10, slide: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe('----p--q-------(rs|)', {
        p: '[0,10) [a]',
        q: '[5,15) [a, b]',
        r: '[10,20) [b, c]',
        s: '[15,25) [c]',
      });
    },
  ));

  it('closes exactly at its end, whether or not its last slide had events', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-------------|', { a: 5 });
      const scheduler = watermarks('---w-x-y-z------', { w: 9, x: 10, y: 14, z: 15 });
      const results = source.pipe(hop({ size: 10, slide: 5, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-----p---q-----|', { p: '[0,10) [a]', q: '[5,15) [a]' });
    });
  });

  it('may have a size that the slide does not divide', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-----|', { a: 10 });
      const scheduler = watermarks('---w-x--', { w: 13, x: 16 });
      const results = source.pipe(hop({ size: 7, slide: 3, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---p-q-|', { p: '[6,13) [a]', q: '[9,16) [a]' });
    });
  });

  it('holds only its own events when the next one ends a millisecond later', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-------|', { a: 1, b: 2 });
      const scheduler = watermarks('-----w-x-y--', { w: 2, x: 3, y: 4 });
      const results = source.pipe(hop({ size: 2, slide: 1, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-----p-q-r-|', { p: '[0,2) [a]', q: '[1,3) [a, b]', r: '[2,4) [b]' });
    });
  });

  it('leaves gaps when the slide exceeds the size, and an event in a gap is not late', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b-c-d-e-|', { a: 3, b: 4, c: 9, d: 10, e: 5 });
      const results = source.pipe(hop({ size: 4, slide: 10, time: 'time', onLate, ...store }));
      expectWindows(results).toBe('---p-------(q|)', { p: '[0,4) [a]', q: '[10,14) [d]' });
      expectLate(                 '------------');
    });
  });
});
