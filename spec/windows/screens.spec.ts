import { filter } from 'rxjs';
import * as library from 'rxjs-event-time';
import { beforeEach, describe, expect, it } from 'vitest';
import { drive, expectError, label, resultsOf, STORES, thrownBy } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

const { agg, triggers, liveWindows, windowTopN } = library;
const api = library as any;

let clock: ManualClock;
beforeEach(() => void (clock = new ManualClock()));

type Run = ReturnType<typeof drive>;
const tick = (run: Run) => (clock.advanceTo(clock.time + 5), run.take());
/** `a@3` is an event with the key a at time 3. */
const keyed = (...events: string[]) =>
  events.map((text) => ({ key: text.split('@')[0], time: Number(text.split('@')[1]) }));

describe.each(STORES)('on $store', ({ extra }) => {
  const make = (name: string, options: object) =>
    api[name]({ time: 'time', aggregate: agg.count(), clock, ...extra, ...options });
  const tumbling = (options: object) => make('tumblingEventTime', { size: 10, ...options });
  const hop = (options: object) => make('hop', { size: 30, slide: 10, key: 'key', ...options });

  describe('live', () => {
    it('keeps a leader without new events in the ranking', () => {
      const aggregate = agg.sum<any>('value');
      const totals = make('cumulate', { size: 30, step: 10, key: 'key', aggregate, live: 5 });
      const run = drive(totals, windowTopN({ n: 2 }));
      run.send({ key: 'big', time: 1, value: 1000 }, { key: 'small', time: 11, value: 2 });
      clock.advanceTo(5);
      const { window, value } = run.results.at(-1);
      expect([window.end, value.map(({ key }: any) => key)]).toEqual([20, ['big', 'small']]);
    });

    it('shows the newest window at each tick, however many events come for an older one', () => {
      const run = drive(tumbling({ watermark: { outOfOrder: 20 }, live: 5 }));
      expect(tick(run.send(9, 12, 8))).toEqual(['[0,10)=2 early', '[10,20)=1 early']);
      expect(tick(run.send(13, 7))).toEqual(['[0,10)=3 early', '[10,20)=2 early']);
    });

    it('has one timer, and none while nothing changes', () => {
      const run = drive(hop({ live: 5 }));
      expect(clock.timers).toEqual([]);
      run.send(...keyed('a@1', 'b@2'));
      expect(clock.timers).toHaveLength(1);
      expect([tick(run), clock.timers]).toEqual([['a [-20,10)=1 early', 'b [-20,10)=1 early'], []]);
      expect(tick(run.send(...keyed('b@3')))).toEqual(['b [-20,10)=2 early']);
    });

    it('shows the next trailing window when only the watermark has moved', () => {
      const scheduler = new library.WatermarkScheduler();
      const run = drive(hop({ live: 5, scheduler })).send(...keyed('a@1'));
      tick(run);
      scheduler.advanceTo(10);
      expect(tick(run)).toEqual(['a [-20,10)=1', 'a [-10,20)=1 early']);
      scheduler.advanceTo(30);
      expect(clock.timers).toEqual([]);
    });

    it("set to 'event', shows no window that the same event closes", () => {
      const run = drive(hop({ live: 'event' })).send(...keyed('a@1'));
      run.take();
      expect(run.send(...keyed('b@25')).take()).toEqual([
        'a [-20,10)=1',
        'a [-10,20)=1',
        'a [0,30)=1 early',
        'b [0,30)=1 early',
      ]);
    });

    it('crosses a thousand years of open windows in one step', () => {
      const run = drive(hop({ live: 5, watermark: { outOfOrder: Infinity } }));
      expect(tick(run.send(...keyed('a@1', 'a@31536000000000')))).toHaveLength(4);
    });

    it.each([
      ['tumblingProcessingTime', { size: 10 }, '[0,10)=1 early'],
      ['hopProcessingTime', { size: 20, slide: 10 }, '[-10,10)=1 early'],
      ['cumulateProcessingTime', { size: 20, step: 10 }, '[0,10)=1 early'],
      ['sessionProcessingTime', { gap: 10 }, '[0,10)=1 early'],
    ])('works in %s', (name, shape, shown) => {
      expect(tick(drive(make(name, { ...shape, time: undefined, live: 5 })).send({}))).toEqual([shown]);
    });

    it('follows a hop in processing time as the clock alone slides it', () => {
      const run = drive(make('hopProcessingTime', { size: 20, slide: 10, time: undefined, live: 5 })).send(
        {},
      );
      expect([tick(run), tick(run), tick(run), tick(run), clock.timers]).toEqual([
        ['[-10,10)=1 early'],
        ['[-10,10)=1'],
        ['[0,20)=1 early'],
        ['[0,20)=1'],
        [],
      ]);
    });
  });

  describe('emitFinal', () => {
    it('gives filter(final) each window once', () => {
      const finals = filter((result: any) => result.final);
      const run = drive(tumbling({ allowedLateness: 5, emitFinal: true }), finals).send(1, 12, 3, 40);
      expect(run.complete().take()).toEqual(['[0,10)=2 late', '[10,20)=1', '[40,50)=1']);
    });

    it('repeats the value, and does not run process again', () => {
      let firings = 0;
      const run = drive(tumbling({ allowedLateness: 5, emitFinal: true, process: () => ++firings }));
      expect(run.send(1, 12, 15).take()).toEqual(['[0,10)=1', '[0,10)=1 late']);
    });

    it('finishes empty windows too', () => {
      const run = drive(tumbling({ allowedLateness: 5, emitFinal: true, emitEmpty: true })).send(1, 20, 25);
      expect(run.take()).toEqual(['[0,10)=1', '[10,20)=0', '[10,20)=0 late']);
    });

    it("repeats a trigger's last result, whatever came or was purged after it", () => {
      const trigger = triggers.purging(triggers.count(2));
      const results = resultsOf([1, 2, 3], tumbling({ trigger, emitFinal: true }));
      expect(results.map((result) => [label(result), result.final])).toEqual([
        ['[0,10)=2 early', false],
        ['[0,10)=2 late', true],
      ]);
    });
  });

  describe('markPartial', () => {
    const partials = (times: number[], options: object = {}) =>
      resultsOf(times, tumbling({ markPartial: true, onLate() {}, ...options })).map((result) =>
        'partial' in result ? `${result.value} partial: ${result.partial}` : `${result.value}`,
      );
    const range = (from: number, to: number) =>
      Array.from({ length: to - from + 1 }, (_, index) => from + index);

    it('marks the windows in which the stream began and ended', () => {
      expect(partials(range(7, 24))).toEqual(['3 partial: true', '10', '5 partial: true']);
    });

    it('does not mark windows with an event in their first and last millisecond', () => {
      expect(partials([0, 19])).toEqual(['1', '1']);
      expect(partials([1, 18])).toEqual(['1 partial: true', '1 partial: true']);
    });

    it('goes by the events that were taken, the one that fires a late result among them', () => {
      expect(partials([15, 3, 29])).toEqual(['1 partial: true', '1']);
      expect(partials([5, 19, 0], { allowedLateness: 20 })).toEqual(['1 partial: true', '2', '1']);
    });

    it('does not mark a last window that the watermark closed', () => {
      const run = drive(tumbling({ markPartial: true, watermark: { idleAfter: 5 } })).send(0);
      clock.advanceTo(10);
      expect(run.results).toHaveLength(1);
      expect(run.results[0]).not.toHaveProperty('partial');
    });
  });

  describe("emitEmpty: { keys: 'seen' }", () => {
    const emitEmpty = { keys: 'seen' };

    it('lets a trailing count fall to 0', () => {
      const run = drive(hop({ emitEmpty, watermark: { idleAfter: 5 } }), liveWindows({ keep: 10 }));
      run.send(...keyed('a@1', 'b@2'));
      clock.advanceTo(40);
      expect(run.results.at(-1).map(label)).toEqual(['a [10,40)=0', 'b [10,40)=0']);
    });

    it('fills in each key from its own earliest event on', () => {
      const operator = tumbling({ key: 'key', emitEmpty, watermark: { outOfOrder: Infinity } });
      expect(resultsOf(keyed('b@35', 'a@1', 'b@15'), operator).map(label)).toEqual([
        'a [0,10)=1',
        'b [10,20)=1',
        'a [10,20)=0',
        'b [20,30)=0',
        'a [20,30)=0',
        'b [30,40)=1',
        'a [30,40)=0',
      ]);
    });

    it('has not seen a key whose only event was late', () => {
      const operator = tumbling({ key: 'key', emitEmpty, onLate() {} });
      expect(resultsOf(keyed('a@11', 'b@1'), operator).map(label)).toEqual(['a [10,20)=1']);
    });

    it('counts the keys towards limits.windows', () => {
      const run = drive(tumbling({ key: 'key', emitEmpty, limits: { windows: 6 } }));
      expect(run.send(...keyed('a@0', 'b@10', 'c@20')).error).toBeUndefined();
      expectError(run.send(...keyed('d@30', 'e@40', 'f@50')).error, 'LIMIT_EXCEEDED', /limits.windows/);
    });
  });
});

it.each([
  ['hop', { live: 0 }, /live must be .*above 0/],
  ['hop', { live: true }, /live must be a duration such as '250ms', or 'event'/],
  ['hop', { live: 'events' }, /live must be/],
  ['hop', { live: 5, early: 5 }, /live and early exclude each other; remove one/],
  ['hop', { live: 5, trigger: triggers.count(1) }, /live and trigger exclude each other; remove one/],
  ['hop', { emitFinal: 'yes' }, /emitFinal must be one of false, true/],
  ['hop', { markPartial: 1 }, /markPartial must be one of false, true/],
  ['hop', { key: 'key', emitEmpty: { keys: 'all' } }, /emitEmpty must be .*'seen'/],
  ['hop', { emitEmpty: { keys: 'seen' } }, /emitEmpty must be true without key/],
  ['hopProcessingTime', { emitFinal: true }, /emitFinal is not an option/],
  ['session', { markPartial: true }, /markPartial is not an option/],
  ['windowBy', { live: 5 }, /live is not an option/],
  ['windowBy', { emitFinal: true }, /emitFinal needs time/],
])('%s refuses %j when it is made', (name, wrong, message) => {
  const valid: Record<string, object> = {
    hop: { size: 10, slide: 5, time: 'time' },
    hopProcessingTime: { size: 10, slide: 5 },
    session: { gap: 10, time: 'time' },
    windowBy: { assigner: library.globalWindows() },
  };
  expectError(
    thrownBy(() => api[name]({ ...valid[name], ...wrong })),
    'INVALID_OPTION',
    message,
  );
});
