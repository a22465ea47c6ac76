/* global test, expect */
const { agg, tumblingEventTime } = require('rxjs-event-time');
const { windowMarbles } = require('rxjs-event-time/testing');

test('expects the wrong count', () => {
  windowMarbles(({ events, watermarks, expectWindows }) => {
    const source = events('-a-b---c-|', { a: 2, b: 7, c: 12 });
    const scheduler = watermarks('-----w----', { w: 10 });
    const counts = source.pipe(
      tumblingEventTime({ size: 10, time: 'time', aggregate: agg.count(), scheduler }),
    );
    expectWindows(counts).toBe('-----p---(q|)', { p: { value: expect.closeTo(3) }, q: '[10,20) 1' });
  });
});
