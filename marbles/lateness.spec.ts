import { tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('Without allowedLateness', (store) => {
  it('an event is late as soon as the watermark is at its window\'s end', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a---b---c-|', { a: 2, b: 3, c: 9 });
      const scheduler = watermarks('---w---x----', { w: 9, x: 10 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, onLate, ...store }));
      expectWindows(results).toBe( '-------p---|', { p: '[0,10) [a, b] final' });
      expectLate(                  '---------c--');
    });
  });

  it('an event in the frame of the closing watermark is still on time', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a-b-|', { a: 2, b: 3 });
      const scheduler = watermarks('---w--', { w: 10 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, onLate, ...store }));
      expectWindows(results).toBe( '---p-|', { p: '[0,10) [a, b]' });
      expectLate(                  '------');
    });
  });

  it('every event is late once event time has ended', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a---b-|', { a: 2, b: 1000 });
      const scheduler = watermarks('---|');
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, onLate, ...store }));
      expectWindows(results).toBe( '---p---|', { p: '[0,10) [a] final' });
      expectLate(                  '-----b--');
    });
  });
});

// prettier-ignore
inEachStore('With allowedLateness', (store) => {
  it('a closed window fires again for each late event, until it expires', figure(
    { name: 'allowed-lateness', caption: 'tumblingEventTime({ size: 10, allowedLateness: 5 })' },
    ({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a-b----c----d--|', { a: 2, b: 7, c: 4, d: 5 });
      const scheduler = watermarks('-----w-----x-----', { w: 10, x: 15 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', scheduler, onLate, ...store }),
      );
      expectWindows(results).toBe( '-----p--q-------|', {
        p: '[0,10) [a, b] not final',
        q: '[0,10) [a, c, b] late not final',
      });
      expectLate(                  '-------------d---');
    },
  ));

  it('a window remembers its events until the watermark is at its end plus the lateness', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a-----b---c-|', { a: 2, b: 9, c: 9 });
      const scheduler = watermarks('---w-x---y----', { w: 10, x: 14, y: 15 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', scheduler, onLate, ...store }),
      );
      expectWindows(results).toBe( '---p---q-----|', { p: '[0,10) [a]', q: '[0,10) [a, b] late not final' });
      expectLate(                  '-----------c--');
    });
  });

  it('a window that closes one short of its expiry still remembers its events', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b-|', { a: 2, b: 3 });
      const scheduler = watermarks('---w----', { w: 14 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p-q-|', { p: '[0,10) [a]', q: '[0,10) [a, b] late' });
    });
  });

  it('a window outlives the step that closes its neighbour one short of its expiry', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-----c-|', { a: 2, b: 12, c: 0 });
      const scheduler = watermarks('-----w-x----', { w: 10, x: 20 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 11, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '-----p-q-r-|', { p: '[0,10) [a]', q: '[10,20) [b]', r: '[0,10) [c, a] late' });
    });
  });

  it('a result is final only if the step that closes its window also expires it', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b---|', { a: 2, b: 22 });
      const scheduler = watermarks('---w---x--', { w: 14, x: 35 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p---q-|', { p: '[0,10) [a] not final', q: '[20,30) [b] final' });
    });
  });

  it('a window whose first event is late has no result on time', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '---a-b-|', { a: 9, b: 0 });
      const scheduler = watermarks('-w------', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p-q-|', { p: '[0,10) [a] late', q: '[0,10) [b, a] late' });
    });
  });

  it('a window that has fired does not fire again as time moves on', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---------|', { a: 2 });
      const scheduler = watermarks('---w-x-y-z--', { w: 10, x: 11, y: 15, z: 16 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p-------|', { p: '[0,10) [a]' });
    });
  });

  it('neither the expiry nor completion repeats a result', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b---|', { a: 2, b: 22 });
      const scheduler = watermarks('---w---x--', { w: 10, x: 30 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p---q-|', { p: '[0,10) [a]', q: '[20,30) [b] not final' });
    });
  });
});
