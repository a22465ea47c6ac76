/* global test, expect */
const { agg, tumblingEventTime, tumblingProcessingTime } = require('rxjs-event-time');
const { windowMarbles } = require('rxjs-event-time/testing');

test("takes Jest's matchers, and values made in Jest's own realm", () => {
  windowMarbles(({ events, expectWindows }) => {
    const sales = events('-a-b-|', {
      a: { at: new Date(1), price: 0.1 },
      b: { at: new Date(2), price: 0.2 },
    });
    const aggregate = { mean: agg.mean('price'), first: agg.first('at') };
    const results = sales.pipe(tumblingEventTime({ size: 10, time: 'at', aggregate }));
    expectWindows(results).toBe('-----(p|)', {
      p: { value: { mean: expect.closeTo(0.15), first: new Date(1) } },
    });
    expectWindows(results).toBe('-----(p|)', {
      p: expect.objectContaining({ window: { start: 0, end: 10 } }),
    });
  });
});

test('runs the wall clock on frames', () => {
  windowMarbles(
    ({ events, expectWindows }) => {
      const counts = events('a').pipe(tumblingProcessingTime({ size: '1m', aggregate: agg.count() }));
      expectWindows(counts).toBe('30s p', { p: '[2025-06-03T12:00Z,2025-06-03T12:01Z) 1' });
    },
    { now: '2025-06-03T12:00:30Z' },
  );
});
