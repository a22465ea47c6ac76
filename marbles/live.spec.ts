import { cumulate, hop, session, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore, inSlicesAndPanes } from './support/stores.js';

// prettier-ignore
inSlicesAndPanes('With live', (store) => {
  it('a tick shows every open window that has new events, and there is none while nothing changes', figure(
    { name: 'live', caption: 'tumblingEventTime({ size: 10, live: 4 })', clock: true },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-------c----------|', { a: 9, b: 12, c: 13 });
      const scheduler = watermarks('-------------------w---', { w: 10 });
      const results = source.pipe(tumblingEventTime({ size: 10, live: 4, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-----(pq)------r---s--(t|)', {
        p: '[0,10) [a] early',
        q: '[10,20) [b] early',
        r: '[10,20) [b, c] early',
        s: '[0,10) [a] final',
        t: '[10,20) [b, c] final',
      });
    },
  ));

  it('a window that becomes current shows all its keys, and then only those that change', figure(
    { name: 'live-cumulate', caption: "cumulate({ size: 20, step: 10, key: 'shop', live: 2 })", clock: true },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a----b------c-----', {
        a: { time: 1, shop: 'north' },
        b: { time: 11, shop: 'south' },
        c: { time: 12, shop: 'south' },
      });
      const scheduler = watermarks('-------------------');
      const results = source.pipe(
        cumulate({ size: 20, step: 10, live: 2, time: 'time', key: 'shop', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p----(qr)---s---', {
        p: '[0,10) north: [a] early',
        q: '[0,20) north: [a] early',
        r: '[0,20) south: [b] early',
        s: '[0,20) south: [b, c] early',
      });
    },
  ));

  it('a hop shows its trailing window, and none that lies further ahead', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a---------|', { a: 9 });
      const results = source.pipe(hop({ size: 10, slide: 5, live: 4, time: 'time', ...store }));
      expectWindows(results).toBe('-----p-----(qr|)', { p: '[0,10) [a] early', q: '[0,10) [a]', r: '[5,15) [a]' });
    });
  });

  it('each open session shows, and replaces those that it has joined', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-ab------c----', { a: 0, b: 8, c: 4 });
      const scheduler = watermarks('--------------');
      const results = source.pipe(session({ gap: 5, live: 2, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---(pq)----r--', {
        p: '[0,5) [a] early',
        q: '[8,13) [b] early',
        r: '[0,13) [a, c, b] early replaces [0,5) [8,13)',
      });
    });
  });

  it('an error passes without the tick that was due', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-#', { a: 1 });
      const results = source.pipe(tumblingEventTime({ size: 10, live: 4, time: 'time', ...store }));
      expectWindows(results).toBe('---#');
    });
  });
});

// prettier-ignore
inEachStore('With emitFinal', (store) => {
  it('a window repeats its last result as it expires', figure(
    { name: 'emit-final', caption: 'tumblingEventTime({ size: 10, allowedLateness: 5, emitFinal: true })', final: true },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-------b-------|', { a: 1, b: 3 });
      const scheduler = watermarks('----w---------x---', { w: 10, x: 15 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, emitFinal: true, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '----p----q----r--|', {
        p: '[0,10) [a] not final',
        q: '[0,10) [a, b] late not final',
        r: '[0,10) [a, b] late final',
      });
    },
  ));

  it('a window that closes and expires in one step has one result', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a----|', { a: 1 });
      const scheduler = watermarks('---w---', { w: 15 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, emitFinal: true, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p--|', { p: '[0,10) [a] final' });
    });
  });
});
