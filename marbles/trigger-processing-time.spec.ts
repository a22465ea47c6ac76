import { triggers, tumblingEventTime, tumblingProcessingTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';

// prettier-ignore
describe('triggers.processingTime', () => {
  it('fires when the clock reaches the window\'s end', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a------b---c--|');
      const results = source.pipe(tumblingProcessingTime({ size: 10, trigger: triggers.processingTime() }));
      expectWindows(results).toBe('----------p----(q|)', { p: '[0,10) [a, b]', q: '[10,20) [c]' });
    });
  });

  it('fires an event-time window by the clock, and leaves it as it was', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a----------b-|', { a: 1, b: 2 });
      const results = source.pipe(tumblingEventTime({ size: 10, trigger: triggers.processingTime(), time: 'time' }));
      expectWindows(results).toBe('----------p--q|', { p: '[0,10) [a] early', q: '[0,10) [a, b] early' });
    });
  });

  it('empties that window when it is purging', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a----------b-|', { a: 1, b: 2 });
      const trigger = triggers.purging(triggers.processingTime());
      const results = source.pipe(tumblingEventTime({ size: 10, trigger, time: 'time' }));
      expectWindows(results).toBe('----------p--q|', { p: '[0,10) [a] early', q: '[0,10) [b] early' });
    });
  });
});

// prettier-ignore
describe('triggers.everyProcessingTime', () => {
  it('fires as the clock reaches each multiple of the interval, and at the window\'s end', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a---b------|');
      const results = source.pipe(tumblingProcessingTime({ size: 10, trigger: triggers.everyProcessingTime(4) }));
      expectWindows(results).toBe('----p---q-r-|', {
        p: '[0,10) [a] early',
        q: '[0,10) [a, b] early',
        r: '[0,10) [a, b] final',
      });
    });
  });

  it('skips a tick with nothing new when it is purging', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-------b--|');
      const results = source.pipe(
        tumblingProcessingTime({ size: 10, trigger: triggers.purging(triggers.everyProcessingTime(4)) }),
      );
      expectWindows(results).toBe('----p-----q-|', { p: '[0,10) [a] early', q: '[0,10) [b]' });
    });
  });

  it('keeps ticking on the multiples for as long as an event-time window is open', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '----------a--------|', { a: 1 });
      const scheduler = watermarks('-----------------w--', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, trigger: triggers.everyProcessingTime(4), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '------------p---p--|', { p: '[0,10) [a] early' });
    });
  });
});
