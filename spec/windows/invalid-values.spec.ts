import * as library from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { drive, expectError, ON_PANES, resultsOf, STORES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

const { agg, rollup } = library;
const api = library as any;
const aggregate = { count: agg.count(), mean: agg.mean<any>('value') };
const time = 'time';

it.each([
  ['tumblingEventTime', { size: 10, time }],
  ['tumblingEventTime', { size: 10, time, ...ON_PANES }],
  ['hop', { size: 20, slide: 10, time }],
  ['cumulate', { size: 20, step: 10, time }],
  ['session', { gap: 10, time }],
  ['tumblingProcessingTime', { size: 10 }],
  ['hopProcessingTime', { size: 20, slide: 10 }],
  ['cumulateProcessingTime', { size: 20, step: 10 }],
  ['sessionProcessingTime', { gap: 10 }],
  ['countWindow', { size: 2 }],
  ['countWindow', { size: 4, slide: 2 }],
  ['windowBy', { assigner: library.globalWindows() }],
])(
  '%s gives onInvalid an event with a refused value, and leaves it out of every aggregate (%#)',
  (name, shape) => {
    const onInvalid = vi.fn();
    const events = [2, 'x', 4].map((value) => ({ time: 1, value }));
    const results = resultsOf(
      events,
      api[name]({ ...shape, aggregate, onInvalid, clock: new ManualClock() }),
    );
    expect(results[0].value).toEqual({ count: 2, mean: 3 });
    expect(onInvalid.mock.calls.map(([event]) => event)).toEqual([events[1]]);
    expectError(onInvalid.mock.calls[0][1], 'INVALID_VALUE', /^agg.mean: value must be a number/);
  },
);

describe.each(STORES)('on $store, an event with a refused value', ({ extra }) => {
  function start(name: string, options: object) {
    const [onInvalid, onLate] = [vi.fn(), vi.fn()];
    const run = drive(
      api[name]({ time, aggregate: agg.sum<any>('value'), onInvalid, onLate, ...extra, ...options }),
    );
    const times = (handler: typeof onLate) => handler.mock.calls.map(([event]) => event.time);
    return { run, handled: () => ({ invalid: times(onInvalid), late: times(onLate) }) };
  }
  const good = (time: number) => ({ time, value: 1 });
  const bad = (time: number) => ({ time, value: 'x' });

  it('makes no window, is no seen key, and does not move the watermark', () => {
    const { run } = start('tumblingEventTime', { size: 10, key: 'value', emitEmpty: { keys: 'seen' } });
    expect(run.send(good(1), bad(50), good(2)).complete().take()).toEqual(['1 [0,10)=2']);
  });

  it('does not join two sessions', () => {
    const { run } = start('session', { gap: 5, watermark: { outOfOrder: 20 } });
    expect(run.send(good(0), good(8), bad(4)).complete().take()).toEqual(['[0,5)=1', '[8,13)=1']);
  });

  it.each([
    ['tumblingEventTime', { size: 10 }, 49],
    ['tumblingEventTime', { size: 10, key: rollup('shop') }, 49],
    ['tumblingEventTime', { size: 10, allowedLateness: 5 }, 39],
    ['hop', { size: 20, slide: 10 }, 39],
    ['session', { gap: 5 }, 44],
  ])('goes to onLate if %s would not have taken it (%#)', (name, shape, lastLate) => {
    const { run, handled } = start(name, shape);
    run.send(good(50), bad(lastLate), bad(lastLate + 1));
    expect([handled(), run.error]).toEqual([{ late: [lastLate], invalid: [lastLate + 1] }, undefined]);
  });

  it("is not confused with a selector's own exception, which ends the stream", () => {
    const failure = new Error('mine');
    const throwing = agg.sum<any>(() => {
      throw failure;
    });
    expect(start('tumblingEventTime', { size: 10, aggregate: throwing }).run.send(1).error).toBe(failure);
  });
});
