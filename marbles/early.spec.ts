import { cumulate, hop, session, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inSlicesAndPanes } from './support/stores.js';

// prettier-ignore
inSlicesAndPanes('With early', (store) => {
  it('a window shows its running value that long after it changed, and not while nothing changes', figure(
    { name: 'early', caption: 'tumblingEventTime({ size: 10, early: 4 })', clock: true },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b------c--------|', { a: 1, b: 3, c: 6 });
      const scheduler = watermarks('-----------------w--', { w: 10 });
      const results = source.pipe(tumblingEventTime({ size: 10, early: 4, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-----p--------q--r-|', {
        p: '[0,10) [a, b] early not final',
        q: '[0,10) [a, b, c] early',
        r: '[0,10) [a, b, c] final',
      });
    },
  ));

  it('set to \'event\', each event shows at once, up to the last millisecond', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b---|', { a: 1, b: 9 });
      const scheduler = watermarks('---w---x--', { w: 9, x: 10 });
      const results = source.pipe(tumblingEventTime({ size: 10, early: 'event', time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-p---q-r-|', {
        p: '[0,10) [a] early',
        q: '[0,10) [a, b] early',
        r: '[0,10) [a, b]',
      });
    });
  });

  it('a window that closes first has no early result', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-------|', { a: 1 });
      const scheduler = watermarks('---w------', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, early: 4, allowedLateness: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '---p-----|', { p: '[0,10) [a]' });
    });
  });

  it('only the keys that changed show', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-------c-----|', {
        a: { time: 1, shop: 'north' },
        b: { time: 2, shop: 'south' },
        c: { time: 3, shop: 'south' },
      });
      const results = source.pipe(tumblingEventTime({ size: 10, early: 4, time: 'time', key: 'shop', ...store }));
      expectWindows(results).toBe('-----(pq)------r-(st|)', {
        p: '[0,10) north: [a] early',
        q: '[0,10) south: [b] early',
        r: '[0,10) south: [b, c] early',
        s: '[0,10) north: [a]',
        t: '[0,10) south: [b, c]',
      });
    });
  });

  it('a key shows its earliest changed window, and the next one a period later', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-------|', { a: 9, b: 10 });
      const scheduler = watermarks('------------');
      const results = source.pipe(tumblingEventTime({ size: 10, early: 4, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-----p---q-(rs|)', {
        p: '[0,10) [a] early',
        q: '[10,20) [b] early',
        r: '[0,10) [a]',
        s: '[10,20) [b]',
      });
    });
  });

  it('a hop shows only its trailing window', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a---------|', { a: 9 });
      const results = source.pipe(hop({ size: 10, slide: 5, early: 4, time: 'time', ...store }));
      expectWindows(results).toBe('-----p-----(qr|)', { p: '[0,10) [a] early', q: '[0,10) [a]', r: '[5,15) [a]' });
    });
  });

  it('a hop\'s early result holds just the events of its own window', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c-|', { a: 0, b: 2, c: 1 });
      const scheduler = watermarks('--------');
      const results = source.pipe(hop({ size: 2, slide: 1, early: 'event', time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-p-q-r-(stuv|)', {
        p: '[-1,1) [a] early',
        q: '[1,3) [b] early',
        r: '[0,2) [a, c] early',
        s: '[-1,1) [a]',
        t: '[0,2) [a, c]',
        u: '[1,3) [c, b]',
        v: '[2,4) [b]',
      });
    });
  });

  it('cumulate shows the total so far', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b-|', { a: 4, b: 13 });
      const scheduler = watermarks('---w----', { w: 10 });
      const results = source.pipe(
        cumulate({ size: 20, step: 10, early: 'event', time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe( '-p-q-r-(s|)', {
        p: '[0,10) [a] early',
        q: '[0,10) [a]',
        r: '[0,20) [a, b] early',
        s: '[0,20) [a, b]',
      });
    });
  });

  it('a session replaces its earlier, shorter self', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-|', { a: 0, b: 3 });
      const results = source.pipe(session({ gap: 5, early: 'event', time: 'time', ...store }));
      expectWindows(results).toBe('-p-q-(r|)', {
        p: '[0,5) [a] early',
        q: '[0,8) [a, b] early replaces [0,5)',
        r: '[0,8) [a, b]',
      });
    });
  });
});
