import { merge, Subject } from 'rxjs';
import {
  agg,
  assignWatermarks,
  hop,
  tumblingEventTime,
  tumblingProcessingTime,
  WatermarkScheduler,
  windowTime,
} from 'rxjs-event-time';
import { afterEach, beforeEach, describe, expect, it, vi, type MockInstance } from 'vitest';
import { drive, expectError, STORES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;

let clock: ManualClock;
let warn: MockInstance;
beforeEach(() => {
  clock = new ManualClock();
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => warn.mockRestore());

type Run = ReturnType<typeof drive>;
const values = (run: Run) => run.results.map(({ value }) => value);

/** The host stops, and on waking runs its overdue timers. */
function stopUntil(time: number) {
  clock.time = time;
  clock.advanceTo(time);
}

function eachSecond(from: number, to: number, action: (time: number) => void) {
  for (let time = from; time < to; time += SECOND) action(time);
}

describe.each(STORES)('a frozen tab, on $store', ({ extra }) => {
  const watermark = { outOfOrder: '2s', idleAfter: '5s' };
  const minutes = (more: object = { watermark }) =>
    tumblingEventTime<any, number>({
      size: '1m',
      time: 'time',
      aggregate: agg.count(),
      emitEmpty: true,
      clock,
      ...extra,
      ...more,
    });
  const liveFeed = (run: Run, from: number, to: number) =>
    eachSecond(from, to, (time) => (clock.advanceTo(time), run.send(time)));

  it.each([
    ['alone', { watermark }],
    ['with live', { watermark, live: 250 }],
    ['with an interval', { watermark: { ...watermark, interval: 200 } }],
  ])('counts the backlog that follows the overdue timer, %s', (_, options) => {
    const run = drive(minutes(options));
    liveFeed(run, 0, MINUTE);
    stopUntil(6 * MINUTE);
    eachSecond(MINUTE, 6 * MINUTE, run.send);
    const closed = run.complete().results.filter(({ final }) => final);
    expect(closed.map(({ value }) => value)).toEqual([60, 60, 60, 60, 60, 60]);
    expect(warn).not.toHaveBeenCalled();
  });

  it.each(['timer', 'backlog'])(
    'counts the backlog of an input that was idle, if the %s comes first',
    (first) => {
      const run = drive(minutes());
      liveFeed(run, 0, 10 * SECOND);
      clock.advanceTo(30 * SECOND);
      if (first === 'timer') stopUntil(3 * MINUTE);
      else clock.time = 3 * MINUTE;
      eachSecond(30 * SECOND, 3 * MINUTE, run.send);
      expect(values(run.complete())).toEqual([40, 60, 60]);
    },
  );

  it('waits for the backlog of each partition', () => {
    const run = drive(minutes({ watermark: { ...watermark, partitionBy: 'from' } }));
    run.send({ from: 'a', time: 0 }, { from: 'b', time: 0 });
    stopUntil(2 * MINUTE);
    for (const from of ['a', 'b']) {
      eachSecond(SECOND, 2 * MINUTE, (time) => run.send({ from, time }));
      clock.advanceTo(clock.time + 2 * SECOND);
    }
    expect(values(run.complete())).toEqual([120, 120]);
  });

  it.each([0, 20 * SECOND])(
    'waits for each input of a scheduler, frozen %d ms after their last events',
    (quiet) => {
      const scheduler = new WatermarkScheduler();
      const inputs = [new Subject<any>(), new Subject<any>()];
      const stamp = assignWatermarks<any>({ time: 'time', ...watermark, scheduler, clock });
      const run = drive(() => merge(...inputs.map((input) => input.pipe(stamp))), minutes({ scheduler }));
      for (const input of inputs) input.next({ time: 0 });
      clock.advanceTo(quiet);
      stopUntil(2 * MINUTE);
      for (const input of inputs) eachSecond(SECOND, 2 * MINUTE, (time) => input.next({ time }));
      for (const input of inputs) input.complete();
      expect(values(run)).toEqual([120, 120]);
    },
  );

  it('keeps an outer window open for the backlog too', () => {
    const outer = minutes({ size: '2m', time: windowTime, aggregate: agg.sum<any>('value') });
    const run = drive(minutes(), outer).send(0);
    stopUntil(4 * MINUTE);
    eachSecond(SECOND, 4 * MINUTE, run.send);
    expect(values(run.complete())).toEqual([120, 120]);
  });

  it('lets time run on after exactly one more idleAfter, from the last event', () => {
    const run = drive(minutes()).send(0);
    stopUntil(3 * MINUTE);
    clock.advanceTo(3 * MINUTE + 5 * SECOND - 1);
    expect(values(run)).toEqual([]);
    clock.advanceTo(3 * MINUTE + 5 * SECOND);
    expect(values(run)).toEqual([1, 0, 0]);
  });

  it('takes a timer that is a second late as punctual', () => {
    const run = drive(minutes({ size: '1s', watermark })).send(0);
    stopUntil(6 * SECOND);
    expect(values(run)).toEqual([1, 0, 0, 0]);
  });

  it('waits again after a second freeze', () => {
    const run = drive(minutes()).send(0);
    for (const start of [0, 2 * MINUTE]) {
      stopUntil(start + 2 * MINUTE);
      eachSecond(start + SECOND, start + 2 * MINUTE + 1, run.send);
    }
    expect(values(run.complete())).toEqual([60, 60, 60, 60, 1]);
  });

  it('closes windows in a hidden tab, whose timers are always late', () => {
    const run = drive(minutes()).send(0);
    const closed = [1, 2, 3, 4, 5].map(
      (minute) => (stopUntil(minute * (MINUTE + 5 * SECOND)), run.results.length),
    );
    expect(closed).toEqual([0, 2, 3, 4, 5]);
  });

  it('lets a silent partition fall idle in a hidden tab, while another goes on', () => {
    const run = drive(minutes({ watermark: { ...watermark, partitionBy: 'from' } }));
    run.send({ from: 'a', time: 0 }, { from: 'b', time: 0 });
    for (const time of [70 * SECOND, 140 * SECOND]) {
      stopUntil(time);
      run.send({ from: 'a', time });
    }
    expect(values(run)).toEqual([2, 1]);
  });
});

describe.each(STORES)('a sleeping laptop, on $store', ({ extra }) => {
  const keys = ['a', 'b', 'c', 'd'];
  const options = (more: object = {}) => ({
    size: '1s',
    key: 'key',
    aggregate: agg.count(),
    emitEmpty: { keys },
    limits: { emptyWindows: 40 },
    clock,
    ...extra,
    ...more,
  });
  const seconds = (more: object = {}) => tumblingEventTime<any>({ time: 'time', ...options(more) } as any);
  const event = (time: number) => ({ key: 'a', time });

  /** The first event's window, then the ten newest for each key, and one warning. */
  function expectSkipUpTo(end: number, run: Run) {
    expect(run.error).toBeUndefined();
    const ends = Array.from({ length: 40 }, (_, index) => end - (9 - Math.floor(index / 4)) * SECOND);
    expect(run.results.map(({ window }) => window.end)).toEqual([SECOND, ...ends]);
    expect(values(run)).toEqual([1, ...ends.map(() => 0)]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^\w+ skipped .*limits.emptyWindows \(40\)/)]]);
  }

  it('goes on with idleAfter', () => {
    const run = drive(seconds({ watermark: { idleAfter: '5s' } })).send(event(0));
    stopUntil(8 * HOUR);
    clock.advanceTo(8 * HOUR + 5 * SECOND);
    expectSkipUpTo(8 * HOUR + 5 * SECOND, run);
    run.results.length = 0;
    clock.advanceTo(8 * HOUR + 6 * SECOND);
    expect(values(run)).toEqual([0, 0, 0, 0]);
  });

  it('goes on when the next event makes the jump', () => {
    const run = drive(seconds()).send(event(0));
    stopUntil(8 * HOUR);
    expectSkipUpTo(8 * HOUR, run.send(event(8 * HOUR)));
  });

  it('goes on in processing time', () => {
    const run = drive(tumblingProcessingTime<any>(options() as any)).send(event(0));
    stopUntil(8 * HOUR);
    expectSkipUpTo(8 * HOUR, run);
  });

  it('goes on when the inputs of a scheduler fall idle one after the other', () => {
    const scheduler = new WatermarkScheduler();
    const other = new Subject<any>();
    const stamp = assignWatermarks<any>({ time: 'time', idleAfter: '5s', scheduler, clock });
    const run = drive(
      (source) => merge(source.pipe(stamp), other.pipe(stamp)),
      seconds({ scheduler, emitEmpty: { keys }, key: () => 'a' }),
    );
    run.send(event(0));
    other.next(event(500));
    stopUntil(8 * HOUR);
    clock.advanceTo(8 * HOUR + 5 * SECOND);
    expect([run.error, run.results.length, warn.mock.calls.length]).toEqual([undefined, 41, 1]);
  });

  it('goes on in an outer window', () => {
    const inner = seconds({ size: 100, emitEmpty: false });
    const run = drive(inner, seconds({ time: windowTime })).send(event(0));
    stopUntil(8 * HOUR);
    expectSkipUpTo(8 * HOUR, run.send(event(8 * HOUR)));
  });

  it('skips no window that has events', () => {
    const trailing = hop<any>({ time: 'time', ...options({ size: '3s', slide: '1s' }) } as any);
    const run = drive(trailing).send(event(0));
    stopUntil(8 * HOUR);
    expect(values(run.send(event(8 * HOUR))).slice(0, 4)).toEqual([1, 1, 1, 0]);
  });

  it('goes on at the default limit, and warns once for two sleeps', () => {
    const run = drive(seconds({ limits: undefined })).send(event(0));
    for (const time of [8 * HOUR, 16 * HOUR]) {
      stopUntil(time);
      run.send(event(time));
    }
    expect([run.error, run.results.length, warn.mock.calls.length]).toEqual([undefined, 200_002, 1]);
  });

  it('skips nothing, and gives no warning, if the empty windows fit', () => {
    const run = drive(seconds()).send(event(0));
    stopUntil(10 * SECOND);
    expect(run.send(event(10 * SECOND)).results).toHaveLength(40);
    expect(warn).not.toHaveBeenCalled();
  });

  it('needs the clock to have made nine tenths of the jump', () => {
    const [covered, uncovered] = [drive(seconds()).send(event(0)), drive(seconds()).send(event(0))];
    stopUntil(9 * HOUR);
    expect(covered.send(event(10 * HOUR)).error).toBeUndefined();
    expectError(uncovered.send(event(10 * HOUR + 1)).error, 'LIMIT_EXCEEDED', /wrong timestamp/);
  });

  it('needs the clock to have advanced by more than a second', () => {
    const run = drive(seconds({ size: 10 })).send(event(0));
    stopUntil(SECOND);
    expectError(run.send(event(SECOND)).error, 'LIMIT_EXCEEDED', /wrong timestamp/);
  });

  it('does not excuse a wrong timestamp that comes after it has woken', () => {
    const run = drive(seconds()).send(event(0));
    stopUntil(8 * HOUR);
    expectError(run.send(event(8 * HOUR), event(16 * HOUR)).error, 'LIMIT_EXCEEDED', /wrong timestamp/);
  });
});

describe('in a burst of events', () => {
  const burst = () => {
    const watermark = { idleAfter: 50 };
    const run = drive(
      tumblingEventTime({ size: 10, time: 'time', aggregate: agg.count(), watermark, clock }),
    );
    for (let count = 0; count < 10_000; count++) run.send(1);
    return run;
  };

  it('idleAfter reads the clock for only a few', () => {
    const now = vi.spyOn(clock, 'now');
    burst();
    expect(now.mock.calls.length).toBeLessThan(1000);
  });

  it('the event that follows is still timed to the millisecond', () => {
    const run = burst();
    clock.advanceTo(30);
    run.send(2);
    clock.advanceTo(79);
    expect(values(run)).toEqual([]);
    clock.advanceTo(80);
    expect([values(run), clock.timers]).toEqual([[10_001], []]);
  });

  it('an event that comes after a sleep, before any timer has run, does not send idle time ahead', () => {
    const run = burst();
    clock.time = HOUR;
    run.send(HOUR);
    clock.advanceTo(HOUR + 100);
    expect(values(run.send(HOUR + 100).complete())).toEqual([10_000, 1, 1]);
  });

  it('unsubscribing leaves no timer', () => {
    burst().subscription.unsubscribe();
    expect(clock.timers).toEqual([]);
  });
});
