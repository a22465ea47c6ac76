// Faults that users have reported against other stream processors, each reduced to a small input.
import { filter, merge, range, Subject, take, tap } from 'rxjs';
import {
  agg,
  assignWatermarks,
  cumulate,
  hop,
  liveWindows,
  session,
  tumblingEventTime,
  tumblingProcessingTime,
  WatermarkScheduler,
  windowTime,
  windowTopN,
} from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { drive, label, resultsOf, span, STORES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

describe.each(STORES)('on $store', ({ extra }) => {
  const base = { time: 'time', aggregate: agg.count(), ...extra } as const;
  const tumbling = (more: object = {}) => tumblingEventTime<any, number>({ ...base, size: 10, ...more });
  const spans = (more: object, ...times: string[]) =>
    resultsOf(
      times.map((time) => ({ time })),
      tumbling(more),
    ).map(span);
  const ranks = (results: any[]) => results.map(({ value }) => value.map((row: any) => row.key).join());

  function twoInputs(options: object) {
    const clock = new ManualClock();
    const scheduler = new WatermarkScheduler();
    const [a, b] = [new Subject<any>(), new Subject<any>()];
    const assign = assignWatermarks<any>({ time: 'time', idleAfter: 50, clock, scheduler, ...options });
    return {
      a,
      b,
      clock,
      scheduler,
      run: drive(() => merge(a.pipe(assign), b.pipe(assign)), tumbling({ scheduler })),
    };
  }

  it("a quiet stream's last window closes", () => {
    const clock = new ManualClock();
    const run = drive(tumbling({ size: '10s', watermark: { idleAfter: '5s' }, clock }));
    for (const time of [2000, 6000]) {
      clock.advanceTo(time);
      run.send(time);
    }
    clock.advanceTo(10_999);
    expect(run.take()).toEqual([]);
    clock.advanceTo(11_000);
    expect(run.take()).toEqual(['[0,10000)=2']);
    expect(clock.timers).toEqual([]);
  });

  it('an input that never speaks stops holding the others back', () => {
    const { a, clock, run } = twoInputs({});
    a.next({ time: 3 });
    clock.advanceTo(40);
    a.next({ time: 14 });
    clock.advanceTo(49);
    expect(run.take()).toEqual([]);
    clock.advanceTo(50);
    expect(run.take()).toEqual(['[0,10)=1']);
  });

  it.each(['a', 'b'])('the order of going idle does not matter: %s first', (first) => {
    const { a, b, clock, scheduler } = twoInputs({ advanceWhenIdle: false });
    const sends = [() => [3, 27].forEach((time) => a.next({ time })), () => b.next({ time: 12 })];
    for (const send of first === 'a' ? sends : sends.reverse()) {
      send();
      clock.advanceTo(clock.time + 10);
    }
    clock.advanceTo(1000);
    expect(scheduler.watermark).toBe(27);
  });

  it('one wrong device clock closes nothing', () => {
    const [onInvalid, onLate] = [vi.fn(), vi.fn()];
    const run = drive(
      tumbling({ clock: new ManualClock(20), watermark: { maxAhead: 100 }, onInvalid, onLate }),
    );
    expect(run.send(3, 9e12, 7, 12).take()).toEqual(['[0,10)=2']);
    expect(onInvalid.mock.calls).toEqual([
      [{ time: 9e12 }, expect.objectContaining({ message: expect.stringContaining('maxAhead') })],
    ]);
    expect(onLate).not.toHaveBeenCalled();
  });

  it('missing times go to onInvalid', () => {
    const onInvalid = vi.fn();
    const run = drive(tumbling({ onInvalid })).send(
      3,
      NaN,
      { time: null },
      { time: new Date(NaN) },
      Infinity,
      7,
      12,
    );
    expect(run.take()).toEqual(['[0,10)=2']);
    expect(onInvalid).toHaveBeenCalledTimes(4);
  });

  it.each([0, 1.8e12])('a replay of old data is the same at clock %d, with no host timer', (now) => {
    const clock = new ManualClock(now);
    expect(resultsOf([3, 7, 12], tumbling({ clock })).map(label)).toEqual(['[0,10)=2', '[10,20)=1']);
    expect(clock.delays).toEqual([]);
  });

  it('a fast key does not make a slow one late', () => {
    const onLate = vi.fn();
    const run = drive(
      tumbling({ key: 'key', watermark: { partitionBy: 'key', partitions: ['A', 'B'] }, onLate }),
    );
    run.send({ key: 'A', time: 1003 }, ...[3, 7, 12].map((time) => ({ key: 'B', time })));
    expect(run.take()).toEqual(['B [0,10)=2']);
    expect(onLate).not.toHaveBeenCalled();
  });

  it('a filter does not stop time', () => {
    const scheduler = new WatermarkScheduler();
    const run = drive(
      assignWatermarks<any>({ time: 'time', scheduler }),
      filter(({ time }) => time === 3),
      tumbling({ scheduler }),
    );
    expect(run.send(3, 8).take()).toEqual([]);
    expect(run.send(15).take()).toEqual(['[0,10)=1']);
  });

  it('days are short and long', () => {
    expect(
      spans({ size: '1d', timeZone: 'Europe/Madrid' }, '2025-03-30T12:00Z', '2025-10-26T12:00Z'),
    ).toEqual(['2025-03-29T23:00Z 2025-03-30T22:00Z', '2025-10-25T22:00Z 2025-10-26T23:00Z']);
  });

  it('the repeated hour is two windows', () => {
    expect(
      spans({ size: '1h', timeZone: 'Europe/Madrid' }, '2025-10-26T00:20Z', '2025-10-26T01:20Z'),
    ).toEqual(['2025-10-26T00:00Z 2025-10-26T01:00Z', '2025-10-26T01:00Z 2025-10-26T02:00Z']);
  });

  it('a day with no midnight starts at the change', () => {
    expect(spans({ size: '1d', timeZone: 'America/Santiago' }, '2025-09-07T15:00Z')).toEqual([
      '2025-09-07T04:00Z 2025-09-08T03:00Z',
    ]);
  });

  it("the host's zone does not leak in", () => {
    vi.stubEnv('TZ', 'America/Nuuk');
    try {
      expect(new Date('2025-01-01').getTimezoneOffset()).toBe(120);
      expect(spans({ size: '1d', timeZone: 'Asia/Tokyo' }, '2025-03-29T14:30Z')).toEqual([
        '2025-03-28T15:00Z 2025-03-29T15:00Z',
      ]);
    } finally {
      vi.unstubAllEnvs();
    }
  });

  it('weeks do not start on Thursday', () => {
    const results = resultsOf([{ time: '2025-06-11' }, { time: '2025-06-13' }], tumbling({ size: '1w' }));
    expect(results.map((result) => [span(result), result.value])).toEqual([
      ['2025-06-09T00:00Z 2025-06-16T00:00Z', 2],
    ]);
  });

  it('months do not drift', () => {
    expect(spans({ size: '1mo' }, '2028-02-29T23:59Z')).toEqual(['2028-02-01T00:00Z 2028-03-01T00:00Z']);
  });

  it('negative times and offsets are floored', () => {
    expect(resultsOf([-23], tumbling()).map(label)).toEqual(['[-30,-20)=1']);
    expect(resultsOf([6], tumbling({ offset: -3 })).map(label)).toEqual(['[-3,7)=1']);
  });

  it('merged sessions leave no stale rows', () => {
    const scheduler = new WatermarkScheduler();
    const run = drive(
      session<any, number>({ ...base, gap: 10, allowedLateness: 100, scheduler }),
      liveWindows({ keep: 1000 }),
    ).send(100, 116);
    scheduler.advanceTo(130);
    const [before, after] = run.send(108).results;
    expect(before.map(label)).toEqual(['[100,110)=1', '[116,126)=1']);
    expect(after.map(label)).toEqual(['[100,126)=3 late']);
    expect(after[0].replaces).toEqual([
      { start: 100, end: 110 },
      { start: 116, end: 126 },
    ]);
  });

  it('sessions with one start lose no events', () => {
    const events = [5, 9, 9].map((gap) => ({ time: 12, gap }));
    expect(
      resultsOf(events, session<any, number>({ ...base, gap: (event) => event.gap })).map(label),
    ).toEqual(['[12,21)=3']);
  });

  it('a slide need not divide the size', () => {
    expect(resultsOf([10], hop<any, number>({ ...base, size: 7, slide: 3 })).map(label)).toEqual([
      '[6,13)=1',
      '[9,16)=1',
    ]);
  });

  it('an event late for one window joins the next', () => {
    const [scheduler, onLate] = [new WatermarkScheduler(), vi.fn()];
    const run = drive(cumulate<any, number>({ ...base, size: 30, step: 10, scheduler, onLate })).send(4);
    scheduler.advanceTo(10);
    run.send(6);
    scheduler.advanceTo(30);
    expect(run.take()).toEqual(['[0,10)=1', '[0,20)=2', '[0,30)=2']);
    expect(onLate).not.toHaveBeenCalled();
  });

  it('emitEmpty leaves no holes in a chart', () => {
    expect(resultsOf([4, 35], tumbling({ emitEmpty: true })).map(label)).toEqual([
      '[0,10)=1',
      '[10,20)=0',
      '[20,30)=0',
      '[30,40)=1',
    ]);
  });

  it('ties in a ranking go by key, in any order of arrival', () => {
    const orders = (keys: string[]): string[][] =>
      keys.length
        ? keys.flatMap((key) => orders(keys.filter((other) => other !== key)).map((rest) => [key, ...rest]))
        : [[]];
    for (const keys of orders(['a', 'b', 'c', 'd'])) {
      const events = keys.map((key) => ({ key, time: 1, score: key === 'd' ? 9 : 8 }));
      expect(
        ranks(
          resultsOf(events, tumbling({ key: 'key', aggregate: agg.sum<any>('score') }), windowTopN({ n: 2 })),
        ),
      ).toEqual(['d,a']);
    }
  });

  it('a leader whose score falls drops out', () => {
    const scheduler = new WatermarkScheduler();
    const run = drive(
      tumbling({ key: 'key', aggregate: agg.sum<any>('score'), allowedLateness: 5, scheduler }),
      windowTopN({ n: 2 }),
    );
    run.send(...Object.entries({ a: 9, b: 7, c: 5 }).map(([key, score]) => ({ key, score, time: 1 })));
    scheduler.advanceTo(10);
    expect(ranks(run.send({ key: 'a', score: -6, time: 2 }).results)).toEqual(['a,b', 'b,c']);
  });

  it('windows of windows do not shift', () => {
    const run = drive(tumbling(), tumbling({ size: 20, time: windowTime, aggregate: agg.sum<any>('value') }));
    expect(run.send(1, 12, 19).take()).toEqual([]);
    expect(run.send(21).take()).toEqual(['[0,20)=3']);
    expect(run.complete().take()).toEqual(['[20,40)=1']);
  });

  it('rounding does not outlive its cause', () => {
    const events = [
      { time: 5, value: 1e17 },
      { time: 15, value: 3 },
      { time: 25, value: 4 },
    ];
    expect(
      resultsOf(events, hop<any, number>({ ...base, size: 20, slide: 10, aggregate: agg.sum('value') })).map(
        label,
      ),
    ).toContain('[10,30)=7');
  });

  it('"last" means last by event time', () => {
    const aggregate = { first: agg.first<any, 'name'>('name'), last: agg.last<any, 'name'>('name') };
    expect(
      resultsOf(
        [
          { name: 'x', time: 8 },
          { name: 'y', time: 2 },
        ],
        tumbling({ aggregate }),
      )[0].value,
    ).toEqual({ first: 'y', last: 'x' });
  });

  it('a hidden tab, whose timers are held, still counts each second', () => {
    const clock = new ManualClock();
    const run = drive(tumblingProcessingTime({ ...extra, size: '1s', aggregate: agg.count(), clock }));
    for (clock.time of [200, 1300, 2400]) run.send({});
    clock.time = 60_000;
    clock.advanceTo(60_000);
    expect(run.take()).toEqual(['[0,1000)=1', '[1000,2000)=1', '[2000,3000)=1']);
  });

  it('a month-long timer never overflows the host', () => {
    const clock = new ManualClock();
    const run = drive(tumblingProcessingTime({ ...extra, size: '31d', aggregate: agg.count(), clock })).send(
      {},
    );
    clock.advanceTo(31 * 86_400_000 - 1);
    expect(run.take()).toEqual([]);
    clock.advanceTo(31 * 86_400_000);
    expect(run.take()).toEqual(['[0,2678400000)=1']);
    expect(Math.max(...clock.delays)).toBeLessThanOrEqual(2147483647);
  });

  it('re-entry loses, repeats and reorders nothing', () => {
    const scheduler = new WatermarkScheduler();
    const run: any = drive(
      tumbling({ scheduler }),
      tap(({ window }) => window.start === 0 && run.send(25).complete()),
    ).send(3, 12);
    scheduler.advanceTo(20);
    expect(run.take()).toEqual(['[0,10)=1', '[10,20)=1', '[20,30)=1']);
    expect(run.completed).toBe(true);
  });

  it('take(1) stops a synchronous source', () => {
    const pulled = vi.fn();
    range(0, 1000)
      .pipe(tap(pulled), tumbling({ time: (value: number) => value }), take(1))
      .subscribe();
    expect(pulled).toHaveBeenCalledTimes(11);
  });
});

it('a long hop with a short slide adds each event once, and merges a few times per result', () => {
  const counter = agg.count();
  const aggregate = { ...counter, add: vi.fn(counter.add), merge: vi.fn(counter.merge!) };
  const longHop = hop<any, number>({ size: '1h', slide: '1s', time: 'time', aggregate });
  const results = resultsOf(
    Array.from({ length: 10_000 }, (_, index) => index / 10),
    longHop,
  );
  expect(results.map((result) => result.value)).toEqual(Array(3600).fill(10_000));
  expect(aggregate.add).toHaveBeenCalledTimes(10_000);

  // Every slice has an event, and so does one that has already closed.
  aggregate.merge.mockClear();
  const busy = resultsOf(
    Array.from({ length: 10_000 }, (_, second) => [second * 1000, second * 1000 - 2500]).flat(),
    longHop,
  );
  expect(aggregate.merge.mock.calls.length / busy.length).toBeLessThan(10);
});
