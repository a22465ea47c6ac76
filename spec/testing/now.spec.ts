import { asyncScheduler, map, takeUntil, timer, timestamp } from 'rxjs';
import { agg, tumblingEventTime, tumblingProcessingTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, expect, it } from 'vitest';

const now = '2025-06-03T12:00:30Z';
const start = Date.parse(now);

describe('A marble test with now', () => {
  it('has processing-time windows with real dates', () => {
    windowMarbles(
      ({ events, expectWindows }) => {
        const counts = events('a 40s b').pipe(tumblingProcessingTime({ size: '1m', aggregate: agg.count() }));
        expectWindows(counts).toBe('30s p 59999ms q', {
          p: '[2025-06-03T12:00Z,2025-06-03T12:01Z) 1',
          q: '[2025-06-03T12:01Z,2025-06-03T12:02Z) 1',
        });
      },
      { now },
    );
  });

  it('measures maxAhead from it', () => {
    windowMarbles(
      ({ events, expectWindows }) => {
        const source = events('-a-b', { a: '2025-06-03T12:00:40Z', b: '2025-06-03T13:00Z' });
        const counts = source.pipe(
          tumblingEventTime({ size: '1m', time: 'time', watermark: { maxAhead: '1m' } }),
        );
        expectWindows(counts).toBe('---#', {}, { code: 'INVALID_TIMESTAMP' });
      },
      { now },
    );
  });

  it.each([now, start, new Date(start)])('starts every clock at %s, and every diagram at frame 0', (now) => {
    windowMarbles(
      ({ clock, cold, expectObservable, expectSubscriptions }) => {
        expect([clock.now(), asyncScheduler.now()]).toEqual([start, start]);
        const source = cold('--a|');
        const readings = source.pipe(
          timestamp(),
          map((stamped) => stamped.timestamp),
        );
        expectObservable(readings).toBe('--a|', { a: start + 2 });
        expectObservable(timer(new Date(start + 4))).toBe('----(a|)', { a: 0 });
        expectSubscriptions(source.subscriptions).toBe('^--!');
      },
      { now },
    );
  });

  it('keeps watermarks and late events in their frames', () => {
    // prettier-ignore
    windowMarbles(({ events, watermarks, expectWindows, expectLate, onLate }) => {
      const source = events(       '-a---b', { a: 2, b: 3 });
      const scheduler = watermarks('---w--', { w: 10 });
      const counts = source.pipe(tumblingEventTime({ size: 10, time: 'time', aggregate: agg.count(), scheduler, onLate }));
      expectWindows(counts).toBe(  '---p--', { p: '[0,10) 1' });
      expectLate(                  '-----b');
    }, { now });
  });

  it('draws a failure in frames', () => {
    const failing = () =>
      windowMarbles(
        ({ events, hot, expectWindows, expectSubscriptions }) => {
          const stop = hot('---s');
          expectWindows(events('-a').pipe(takeUntil(stop))).toBe('--a|');
          expectSubscriptions(stop.subscriptions).toBe('^--!');
        },
        { now },
      );
    expect(failing).toThrow(/differ at frame 1\.\n\n +events +-a--\n +expected +--a\|\n +actual +-a-\|/);
  });

  it('leaves the next test starting at 0', () => {
    const reading = (options?: { now: string }) => {
      let time = NaN;
      windowMarbles(({ cold, expectObservable }) => {
        time = asyncScheduler.now();
        expectObservable(cold('|')).toBe('|');
      }, options);
      return time;
    };
    expect([reading({ now }), reading()]).toEqual([start, 0]);
  });

  it.each<[unknown, RegExp]>([
    [{ now: 'noon' }, /windowMarbles: now must be a timestamp/],
    [{ now: Infinity }, /windowMarbles: now must be a timestamp/],
    [{ start: 0 }, /windowMarbles: start is not an option; use now/],
    [now, /windowMarbles: options must be an object/],
  ])('refuses the options %j', (options, message) => {
    expect(() => windowMarbles(() => undefined, options as never)).toThrow(message);
  });
});
