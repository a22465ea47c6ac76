import { session, triggers, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { figure } from './support/figure.js';

// prettier-ignore
describe('triggers.watermark', () => {
  it('makes each late result hold only the late event when it is purging', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b---c-d-|', { a: 1, b: 2, c: 3, d: 4 });
      const scheduler = watermarks('-----w------', { w: 10 });
      const trigger = triggers.purging(triggers.watermark());
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, trigger, time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-----p-q-r-|', {
        p: '[0,10) [a, b]',
        q: '[0,10) [c] late',
        r: '[0,10) [d] late',
      });
    });
  });
});

// prettier-ignore
describe('triggers.everyEventTime', () => {
  it('fires as the watermark reaches each multiple of the interval, and at the window\'s end', figure(
    {
      name: 'trigger-every-event-time',
      caption: 'tumblingEventTime({ size: 15, trigger: triggers.everyEventTime(5) })',
    },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a----b----c-----|', { a: 2, b: 7, c: 13 });
      const scheduler = watermarks('---w----x-----y---', { w: 5, x: 10, y: 15 });
      const results = source.pipe(
        tumblingEventTime({ size: 15, trigger: triggers.everyEventTime(5), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '---p----q-----r--|', {
        p: '[0,15) [a] early',
        q: '[0,15) [a, b] early',
        r: '[0,15) [a, b, c] final',
      });
    },
  ));

  it('fires once for a step that jumps several multiples, with or without new events', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---------|', { a: 2 });
      const scheduler = watermarks('---w-x-y-z--', { w: 4, x: 17, y: 19, z: 20 });
      const results = source.pipe(
        tumblingEventTime({ size: 30, trigger: triggers.everyEventTime(5), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-----p---p-(q|)', { p: '[0,30) [a] early', q: '[0,30) [a]' });
    });
  });

  it('fires at an end that is no multiple of the interval, and then ticks no more', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---------|', { a: 1 });
      const scheduler = watermarks('---w-x-y-z--', { w: 9, x: 10, y: 11, z: 16 });
      const trigger = triggers.everyEventTime(4);
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 10, trigger, time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '---p-q-----|', { p: '[0,10) [a] early', q: '[0,10) [a]' });
    });
  });

  it('fires at once for an event from the window\'s end on, and not before', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '---a---b-|', { a: 9, b: 3 });
      const scheduler = watermarks('-w---x----', { w: 9, x: 10 });
      const trigger = triggers.everyEventTime(4);
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, trigger, time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-----p-q-|', { p: '[0,10) [a]', q: '[0,10) [b, a] late' });
    });
  });

  it('skips a tick with nothing new when it is purging', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-----b---|', { a: 2, b: 13 });
      const scheduler = watermarks('---w-x---y--', { w: 5, x: 10, y: 15 });
      const trigger = triggers.purging(triggers.everyEventTime(5));
      const results = source.pipe(tumblingEventTime({ size: 15, trigger, time: 'time', scheduler }));
      expectWindows(results).toBe( '---p-----q-|', { p: '[0,15) [a] early', q: '[0,15) [b]' });
    });
  });

  it('runs a tick that has already passed at the watermark\'s next move', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '---a---|', { a: 2 });
      const scheduler = watermarks('-w---x--', { w: 7, x: 8 });
      const results = source.pipe(
        tumblingEventTime({ size: 15, trigger: triggers.everyEventTime(5), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-----p-(q|)', { p: '[0,15) [a] early', q: '[0,15) [a]' });
    });
  });

  it('keeps the earliest tick of sessions that merge', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c-----|', { a: 1, b: 11, c: 6 });
      const scheduler = watermarks('-------w-x--', { w: 4, x: 16 });
      const results = source.pipe(session({ gap: 5, trigger: triggers.everyEventTime(4), time: 'time', scheduler }));
      expectWindows(results).toBe( '-------p-q-|', { p: '[1,16) [a, c, b] early', q: '[1,16) [a, c, b]' });
    });
  });
});
