import {
  globalWindows,
  triggers,
  tumblingEventTime,
  tumblingProcessingTime,
  windowBy,
} from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';

// prettier-ignore
describe('triggers.any', () => {
  it('adds a closing result to a count', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a-b-c---|', { a: 1, b: 2, c: 3 });
      const scheduler = watermarks('-------w--', { w: 10 });
      const trigger = triggers.any(triggers.count(2), triggers.watermark());
      const results = source.pipe(tumblingEventTime({ size: 10, trigger, time: 'time', scheduler }));
      expectWindows(results).toBe( '---p---q-|', { p: '[0,10) [a, b] early', q: '[0,10) [a, b, c]' });
    });
  });

  it('fires once when several of its triggers do', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b-|', { a: 1, b: 2 });
      const scheduler = watermarks('---w----', { w: 10 });
      const trigger = triggers.any(triggers.count(2), triggers.watermark());
      const results = source.pipe(
        tumblingEventTime({ size: 10, allowedLateness: 5, trigger, time: 'time', scheduler }),
      );
      expectWindows(results).toBe( '---p-q-|', { p: '[0,10) [a]', q: '[0,10) [a, b] late' });
    });
  });

  it('gives the remainder on completion when it is purging, and nothing for an emptied window', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-d-e-|', { a: 1, b: 2, c: 11, d: 12, e: 13 });
      const trigger = triggers.purging(triggers.any(triggers.count(2), triggers.watermark()));
      const results = source.pipe(tumblingEventTime({ size: 10, trigger, time: 'time' }));
      expectWindows(results).toBe('---p---q---(r|)', {
        p: '[0,10) [a, b] early',
        q: '[10,20) [c, d] early',
        r: '[10,20) [e]',
      });
    });
  });
});

// prettier-ignore
describe('triggers.timeout', () => {
  it('fires that long after the first event if its trigger has not', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-------|', { a: 1, b: 2 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, trigger: triggers.timeout(triggers.count(3), 5), time: 'time' }),
      );
      expectWindows(results).toBe('------p----|', { p: '[0,10) [a, b] early' });
    });
  });

  it('starts both the count and the wait again after either has fired', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a------b-c-d-e------|');
      const trigger = triggers.purging(triggers.timeout(triggers.count(3), 5));
      const results = source.pipe(windowBy({ assigner: globalWindows(), trigger }));
      expectWindows(results).toBe('------p-----q------r-|', {
        p: { value: ['a'] },
        q: { value: ['b', 'c', 'd'] },
        r: { value: ['e'] },
      });
    });
  });

  it('dies with a processing-time window that ends first', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '------a--------|');
      const results = source.pipe(
        tumblingProcessingTime({ size: 10, trigger: triggers.timeout(triggers.count(3), 5) }),
      );
      expectWindows(results).toBe('---------------|');
    });
  });
});
