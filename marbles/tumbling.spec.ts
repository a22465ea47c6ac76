import { assignWatermarks, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { figure } from './support/figure.js';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('A tumbling window', (store) => {
  it('closes when the watermark reaches its end, and the next one begins there', figure(
    { name: 'tumbling', caption: 'tumblingEventTime({ size: 10 })' },
    ({ events, scheduler, expectWindows }) => {
      const source = events(      '-a--b--c--d--e--|', { a: 2, b: 7, c: 12, d: 18, e: 23 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', scheduler }),
        tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe('-------p-----q--(r|)', {
        p: '[0,10) [a, b]',
        q: '[10,20) [c, d]',
        r: '[20,30) [e]',
      });
    },
  ));

  it('includes its start and excludes its end, in whichever order the events come', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c-d-e-f-g-|', { a: 9, b: 10, c: 9, d: 10, e: 19, f: 0, g: 20 });
      const scheduler = watermarks('-----------------');
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '---------------(pqr|)', {
        p: '[0,10) [f, a, c]',
        q: '[10,20) [b, d, e]',
        r: '[20,30) [g]',
      });
    });
  });

  it('takes an event one before the start of a later window that is also open', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c-|', { a: 10, b: 20, c: 9 });
      const scheduler = watermarks('--------');
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-------(pqr|)', { p: '[0,10) [c]', q: '[10,20) [a]', r: '[20,30) [b]' });
    });
  });

  it('stays open while the watermark is one short of its end', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-------|', { a: 2 });
      const scheduler = watermarks('---w-x-y--', { w: 9, x: 10, y: 11 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-----p---|', { p: '[0,10) [a] final' });
    });
  });

  it('takes the greatest time seen as its watermark, unless it is given one', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: 2, b: 9, c: 10 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', ...store }));
      expectWindows(results).toBe('-----p-(q|)', { p: '[0,10) [a, b]', q: '[10,20) [c]' });
    });
  });

  it('comes out in order of end when one step closes several, and not at all if it is empty', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c-------|', { a: 35, b: 4, c: 12 });
      const scheduler = watermarks('-------w------', { w: 100 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-------(pqr)-|', { p: '[0,10) [b]', q: '[10,20) [c]', r: '[30,40) [a]' });
    });
  });

  it('stays open when the step that closes the one before it falls one short', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-----|', { a: 4, b: 12 });
      const scheduler = watermarks('-----w-x--', { w: 19, x: 20 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }));
      expectWindows(results).toBe( '-----p-q-|', { p: '[0,10) [a]', q: '[10,20) [b]' });
    });
  });

  it('floors a negative time to its start', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-|', { a: -23, b: -20 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', ...store }));
      expectWindows(results).toBe('---p-(q|)', { p: '[-30,-20) [a]', q: '[-20,-10) [b]' });
    });
  });

  it('moves with offset', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-|', { a: 6, b: 7 });
      const results = source.pipe(tumblingEventTime({ size: 10, offset: -3, time: 'time', ...store }));
      expectWindows(results).toBe('---p-(q|)', { p: '[-3,7) [a]', q: '[7,17) [b]' });
    });
  });

  it('follows the calendar of timeZone, where a day may have 23 hours', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-|', { a: '2025-03-30 12:00', b: '2025-03-31 00:00' });
      const results = source.pipe(
        tumblingEventTime({ size: '1d', timeZone: 'Europe/Madrid', time: 'time', ...store }),
      );
      expectWindows(results).toBe('---p-(q|)', {
        p: '[2025-03-29T23:00Z,2025-03-30T22:00Z) [a]',
        q: '[2025-03-30T22:00Z,2025-03-31T22:00Z) [b]',
      });
    });
  });
});
