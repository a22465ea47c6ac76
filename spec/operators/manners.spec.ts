import { deepStrictEqual } from 'node:assert';
import { EMPTY, lastValueFrom, NEVER, range, startWith, take, tap, toArray } from 'rxjs';
import {
  agg,
  assignWatermarks,
  countWindow,
  cumulate,
  globalWindows,
  hop,
  orderByEventTime,
  session,
  triggers,
  tumblingEventTime,
  tumblingProcessingTime,
  WatermarkScheduler,
  windowBy,
} from 'rxjs-event-time';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { drive, label, resultsOf, STORES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

afterEach(() => vi.restoreAllMocks());
const counting: any = { time: 'time', aggregate: agg.count() };

describe.each([
  ['tumblingEventTime', (more?: object) => tumblingEventTime({ ...counting, size: 10, ...more })],
  ['hop', (more?: object) => hop({ ...counting, size: 10, slide: 5, ...more })],
  ['cumulate', (more?: object) => cumulate({ ...counting, size: 10, step: 5, ...more })],
  ['session', (more?: object) => session({ ...counting, gap: 1, ...more })],
  ['countWindow', (more?: object) => countWindow({ ...counting, size: 2, ...more })],
  [
    'windowBy',
    (more?: object) =>
      windowBy({ ...counting, assigner: globalWindows(), trigger: triggers.everyEventTime(10), ...more }),
  ],
  [
    'orderByEventTime',
    (more?: object) => orderByEventTime<any>({ time: 'time', watermark: { outOfOrder: 5 }, ...more }),
  ],
] as [string, (more?: object) => any][])('%s', (_, make) => {
  const times = [3, 12, 25, 26, 41];

  it('completes on an empty source, and stays silent on an endless one', () => {
    const observer = { next: vi.fn(), complete: vi.fn() };
    NEVER.pipe(make()).subscribe(observer).unsubscribe();
    EMPTY.pipe(make()).subscribe(observer);
    expect([observer.next.mock.calls.length, observer.complete.mock.calls.length]).toEqual([0, 1]);
  });

  it("passes a source's error without a flush", () => {
    const run = drive(make()).send(3);
    run.source.error('boom');
    expect([run.results, run.error]).toEqual([[], 'boom']);
  });

  it('keeps its state per subscription', () => {
    const operator = make();
    const other = drive(operator).send(1000);
    expect(resultsOf(times, operator)).toEqual(resultsOf(times, make()));
    expect(other.complete().results).toEqual(resultsOf([1000], make()));
  });

  it('stops a synchronous source as soon as it is unsubscribed', () => {
    const pulled = vi.fn();
    range(0, 1000)
      .pipe(tap(pulled), make({ time: (value: number) => value * 2 }), take(1))
      .subscribe();
    expect(pulled.mock.calls.length).toBeLessThanOrEqual(6);
  });

  it('gives the same when the subscriber itself pushes the rest and completes', () => {
    const rest = [...times];
    const pushRest = () => {
      if (rest.length) run.send(...rest.splice(0)).complete();
    };
    const run: any = drive(make(), tap(pushRest));
    while (rest.length) run.send(rest.shift());
    expect(run.completed).toBe(true);
    expect(run.results).toEqual(resultsOf(times, make()));
  });

  it('emits nothing more once the subscriber has left in the middle of a step', () => {
    const seen = vi.fn(() => run.subscription.unsubscribe());
    const run: any = drive(make(), tap(seen));
    run.send(...times).complete();
    expect(seen).toHaveBeenCalledTimes(1);
    expect(run.source.observed).toBe(false);
  });
});

describe.each(STORES)('on $store', ({ extra }) => {
  const boom = () => {
    throw new Error('boom');
  };
  const failing = (method: string) => ({ aggregate: { ...agg.count(), [method]: boom } });

  it.each([
    ['time', { time: boom }],
    ['key', { key: boom }],
    ['create', failing('create')],
    ['add', failing('add')],
    ['result', failing('result')],
    ['process', { process: boom }],
    ['onLate', { onLate: boom }],
    ['onInvalid', { onInvalid: boom }],
    ['partitionBy', { watermark: { partitionBy: boom } }],
    ['a trigger', { trigger: { onElement: boom } }],
    ['an evictor', { evictor: { after: boom } }],
  ])('an exception in %s becomes an error notification', (_, more) => {
    const run = drive(tumblingEventTime({ ...counting, size: 10, onLate() {}, ...extra, ...more })).send(
      3,
      12,
      4,
      NaN,
    );
    expect(run.error.message).toBe('boom');
    expect(run.source.observed).toBe(false);
  });

  it("an exception under a timer or a scheduler reaches that operator's subscriber alone", () => {
    const [clock, scheduler] = [new ManualClock(), new WatermarkScheduler()];
    const timed = drive(tumblingProcessingTime({ size: 10, clock, process: boom, ...extra })).send({});
    const broken = drive(
      tumblingEventTime({ ...counting, size: 10, scheduler, process: boom, ...extra }),
    ).send(1);
    const sound = drive(
      assignWatermarks<any>({ time: 'time', scheduler }),
      tumblingEventTime({ ...counting, size: 10, scheduler }),
    ).send(1, 12);
    clock.advanceTo(10);
    expect([timed.error.message, broken.error.message, sound.take()]).toEqual(['boom', 'boom', ['[0,10)=1']]);
  });

  it('a result is plain data, and nothing changes it later', () => {
    const run = drive(
      hop<any, any>({
        size: 20,
        slide: 10,
        time: 'time',
        allowedLateness: 50,
        key: (event: any) => [event.time > 0],
        aggregate: { all: agg.collect('time') },
        ...extra,
      }),
    );
    const [first] = run.send(3, 12).results;
    const literal = {
      window: { start: -10, end: 10 },
      key: [true],
      value: { all: [3] },
      timing: 'onTime',
      final: false,
    };
    run.send(4, 30);
    deepStrictEqual(first, literal);
    deepStrictEqual(structuredClone(first), literal);
  });

  it('a subscriber that changes a result changes no other', () => {
    const vandal = tap((result: any) => {
      seen.push(label(result));
      result.window.end = result.key.k = result.value.length = 0;
    });
    const seen: string[] = [];
    const events = [
      { k: 1, time: 1 },
      { k: 2, time: 1 },
      { k: 1, time: 2 },
    ];
    const operator = cumulate<any, any, any, any>({
      size: 4,
      step: 2,
      time: 'time',
      key: ['k'],
      aggregate: agg.collect('time'),
      ...extra,
    });
    resultsOf(events, operator, vandal);
    expect(seen).toEqual(resultsOf(events, operator).map(label));
  });

  it('without onLate, each subscription warns once, of how late and what to raise', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const operator = tumblingEventTime({ ...counting, size: 10, ...extra });
    drive(operator).send(25, 3, 4);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/^tumblingEventTime .* 22 ms behind .*outOfOrder or allowedLateness.*onLate/)],
    ]);
    drive(operator).send(25, 3);
    expect(warn).toHaveBeenCalledTimes(2);
  });

  it("onLate is told the event's time and the watermark", () => {
    const onLate = vi.fn();
    drive(tumblingEventTime({ ...counting, size: 10, watermark: { outOfOrder: 2 }, onLate, ...extra })).send(
      25,
      { time: '3' },
    );
    expect(onLate.mock.calls).toEqual([[{ time: '3' }, { time: 3, watermark: 23 }]]);
  });
});

it('real timers drive processing time by default', async () => {
  const counts = await lastValueFrom(
    NEVER.pipe(
      startWith('event'),
      tumblingProcessingTime({ size: 5, aggregate: agg.count() }),
      take(1),
      toArray(),
    ),
  );
  expect(counts).toMatchObject([{ value: 1, timing: 'onTime', final: true }]);
});
