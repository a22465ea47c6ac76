import { retry, take } from 'rxjs';
import { assignWatermarks, tumblingEventTime, WatermarkScheduler } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { inEachStore } from './support/stores.js';

// prettier-ignore
inEachStore('Completion', (store) => {
  it('flushes every open window, on time and final, before it passes', () => {
    windowMarbles(({ events, watermarks, expectWindows, expectSubscriptions }) => {
      const source = events(                         '-a-b-|', { a: 12, b: 3 });
      const scheduler = watermarks(                  '------');
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, time: 'time', scheduler, ...store }),
      );
      expectWindows(results).toBe(                   '-----(pq|)', { p: '[0,10) [b] final', q: '[10,20) [a] final' });
      expectSubscriptions(source.subscriptions).toBe('^----!');
    });
  });

  it('passes alone if there were no events', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '---|');
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', ...store }));
      expectWindows(results).toBe('---|');
    });
  });

  it('is the only thing that closes the last window of a source that falls silent', () => {
    windowMarbles(({ events, expectWindows, expectSubscriptions }) => {
      const source = events(                         '-a-b----', { a: 3, b: 12 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', ...store }));
      expectWindows(results).toBe(                   '---p----', { p: '[0,10) [a]' });
      expectSubscriptions(source.subscriptions).toBe('^-------');
    });
  });
});

// prettier-ignore
inEachStore('An error', (store) => {
  it('passes without a flush', () => {
    windowMarbles(({ events, expectWindows }) => {
      const lost = new Error('connection lost');
      const source = events(      '-a-b-#', { a: 3, b: 12 }, lost);
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', ...store }));
      expectWindows(results).toBe('---p-#', { p: '[0,10) [a]' }, lost);
    });
  });

  it('comes of an invalid timestamp, and unsubscribes from the source', () => {
    windowMarbles(({ events, expectWindows, expectSubscriptions }) => {
      const source = events(                         '-a-b-c-|', { a: 3, b: NaN, c: 12 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', ...store }));
      expectWindows(results).toBe(                   '---#', {}, { code: 'INVALID_TIMESTAMP' });
      expectSubscriptions(source.subscriptions).toBe('^--!');
    });
  });

  it('does not come of an invalid timestamp that onInvalid takes', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b-c-d-|', { a: 3, b: NaN, c: 9e12, d: 7 });
      const watermark = { maxAhead: 100 };
      const results = source.pipe(
        tumblingEventTime({ size: 10, time: 'time', watermark, onInvalid: onLate, ...store }),
      );
      expectWindows(results).toBe('---------(p|)', { p: '[0,10) [a, d]' });
      expectLate(                 '---b-c----');
    });
  });

  it('comes of an exception in a callback', () => {
    windowMarbles(({ events, expectWindows }) => {
      const broken = new RangeError('no such shop');
      const key = (): string => { throw broken; };
      const source = events(      '-a-|', { a: 3 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', key, ...store }));
      expectWindows(results).toBe('-#', {}, broken);
    });
  });

  it('leaves nothing behind for retry, not even the watermark', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const scheduler = new WatermarkScheduler();
      const source = events(      '-a-b-#', { a: 3, b: 12 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', scheduler }),
        tumblingEventTime({ size: 10, time: 'time', scheduler, onLate, ...store }),
        retry(1),
      );
      expectWindows(results).toBe('---p----p-#', { p: '[0,10) [a]' });
      expectLate(                 '-----------');
    });
  });
});

// prettier-ignore
inEachStore('Unsubscribing', (store) => {
  it('drops the open windows and lets go of the source', () => {
    windowMarbles(({ events, expectWindows, expectSubscriptions }) => {
      const source = events(                         '-a-b---c-|', { a: 3, b: 12, c: 25 });
      const subscription =                           '^----!';
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', ...store }));
      expectWindows(results, subscription).toBe(     '---p--', { p: '[0,10) [a]' });
      expectSubscriptions(source.subscriptions).toBe('^----!');
    });
  });

  it('stops a step between two of its results', () => {
    windowMarbles(({ events, watermarks, expectWindows, expectSubscriptions }) => {
      const source = events(                         '-a-b---c-|', { a: 3, b: 12, c: 25 });
      const scheduler = watermarks(                  '-----w----', { w: 20 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, ...store }), take(1));
      expectWindows(results).toBe(                   '-----(p|)', { p: '[0,10) [a]' });
      expectSubscriptions(source.subscriptions).toBe('^----!');
    });
  });

  it('leaves another subscription its own windows and watermark', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(             '-a-b-|', { a: 3, b: 12 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', ...store }));
      expectWindows(results, '^-!').toBe('---');
      expectWindows(results, '-^').toBe( '----p-(q|)', { p: '[0,10) [a]', q: '[10,20) [b]' });
    });
  });
});
