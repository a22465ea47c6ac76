import { session, triggers, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { figure } from './support/figure.js';

// prettier-ignore
describe('triggers.count', () => {
  it('fires at every nth event with all that the window holds, and not at its end', figure(
    { name: 'trigger-count', caption: 'tumblingEventTime({ size: 10, trigger: triggers.count(2) })' },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a--b--c--d--e-----|', { a: 1, b: 2, c: 4, d: 6, e: 8 });
      const scheduler = watermarks('----------------w---', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, trigger: triggers.count(2), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '----p-----q--------|', {
        p: '[0,10) [a, b] early',
        q: '[0,10) [a, b, c, d] early',
      });
    },
  ));

  it('emits only what is new when it is purging', figure(
    {
      name: 'trigger-purging',
      caption: 'tumblingEventTime({ size: 10, trigger: triggers.purging(triggers.count(2)) })',
    },
    ({ events, watermarks, expectWindows }) => {
      const source = events(       '-a--b--c--d--e-----|', { a: 1, b: 2, c: 4, d: 6, e: 8 });
      const scheduler = watermarks('----------------w---', { w: 10 });
      const trigger = triggers.purging(triggers.count(2));
      const results = source.pipe(tumblingEventTime({ size: 10, trigger, time: 'time', scheduler }));
      expectWindows(results).toBe( '----p-----q--------|', { p: '[0,10) [a, b] early', q: '[0,10) [c, d] early' });
    },
  ));

  it('counts each window apart, and gives nothing on completion', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c-|', { a: 1, b: 11, c: 2 });
      const scheduler = watermarks('--------');
      const results = source.pipe(
        tumblingEventTime({ size: 10, trigger: triggers.count(2), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-----p-|', { p: '[0,10) [a, c] early' });
    });
  });

  it('goes on counting late events until the window expires', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a---b-c---d-|', { a: 1, b: 2, c: 3, d: 4 });
      const scheduler = watermarks('---w-----x----', { w: 14, x: 15 });
      const trigger = triggers.count(2);
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, trigger, time: 'time', scheduler, onLate }),
      );
      expectWindows(results).toBe( '-----p-------|', { p: '[0,10) [a, b] late' });
      expectLate(                  '-----------d--');
    });
  });

  it('adds up the counts of sessions that merge', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c-|', { a: 0, b: 10, c: 5 });
      const scheduler = watermarks('--------');
      const results = source.pipe(session({ gap: 5, trigger: triggers.count(3), time: 'time', scheduler }));
      expectWindows(results).toBe( '-----p-|', { p: '[0,15) [a, c, b] early' });
    });
  });
});
