import type { SchedulerLike } from 'rxjs';
import { triggers, tumblingEventTime, tumblingProcessingTime, type Trigger } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';

/** Fires when the watermark is `delay` past the window's end. */
const afterEnd = (delay: number): Trigger => ({
  onElement(_event, _time, context) {
    context.setEventTimer(context.window.end + delay);
    return 'continue';
  },
  onEventTime: () => 'fire',
});

/** Fires at each of these readings of the clock. */
const atClock = (...times: number[]): Trigger => ({
  onElement(_event, _time, context) {
    for (const time of times) context.setProcessingTimer(time);
    return 'continue';
  },
  onProcessingTime: () => 'fire',
});

// prettier-ignore
describe('A timer of a trigger of your own', () => {
  it('runs when the watermark reaches it, even at the very moment that the window expires', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-------|', { a: 1 });
      const scheduler = watermarks('---w-x-y--', { w: 10, x: 14, y: 15 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, trigger: afterEnd(5), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-------p-|', { p: '[0,10) [a] late final' });
    });
  });

  it('does not run in the step that closes its window one short of it', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-----|', { a: 1 });
      const scheduler = watermarks('---w-x--', { w: 10, x: 11 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, trigger: afterEnd(1), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-----p-|', { p: '[0,10) [a] late not final' });
    });
  });

  it('dies with its window if it is set past the expiry', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---|', { a: 1 });
      const scheduler = watermarks('---w--', { w: 100 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, trigger: afterEnd(6), time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '-----|');
    });
  });

  it('runs on completion if it is still pending', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-|', { a: 1 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, trigger: afterEnd(3), time: 'time' }),
      );
      expectWindows(results).toBe('---(p|)', { p: '[0,10) [a] final' });
    });
  });

  it('waits for the watermark to move if its time has passed, whatever the clock does meanwhile', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '---a-------|', { a: 1 });
      const scheduler = watermarks('-w-------x--', { w: 7, x: 8 });
      const trigger = triggers.any(afterEnd(-5), atClock(6));
      const results = source.pipe(tumblingEventTime({ size: 10, trigger, time: 'time', scheduler }));
      expectWindows(results).toBe( '------p--p-|', { p: '[0,10) [a] early' });
    });
  });

  it('runs at its own reading of the clock, and not with the one before', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(          '-a-------|');
      const onEventTime = source.pipe(tumblingEventTime({ size: 10, trigger: atClock(5, 6), time: 'time' }));
      const onTheClock = source.pipe(tumblingProcessingTime({ size: 10, trigger: atClock(5, 6) }));
      expectWindows(onEventTime).toBe('-----pp--|', { p: '[0,10) [a] early' });
      expectWindows(onTheClock).toBe( '-----pp--|', { p: '[0,10) [a] early' });
    });
  });

  it('dies with its processing-time window even if the host wakes up too late for both', () => {
    windowMarbles(({ events, expectWindows, clock }) => {
      const source = events(      '-a-------------|');
      const sleepy: SchedulerLike = {
        now: () => clock.now(),
        schedule: (work: (state?: never) => void) => clock.schedule(() => work(), 12),
      };
      const atEnd = source.pipe(tumblingProcessingTime({ size: 10, trigger: atClock(10), clock: sleepy }));
      const pastEnd = source.pipe(tumblingProcessingTime({ size: 10, trigger: atClock(11), clock: sleepy }));
      expectWindows(atEnd).toBe(  '-------------p-|', { p: '[0,10) [a]' });
      expectWindows(pastEnd).toBe('---------------|');
    });
  });
});
