// Everything here is written as a user would write it, from the public exports alone.
import { from, lastValueFrom, toArray } from 'rxjs';
import {
  agg,
  evictors,
  globalWindows,
  hop,
  session,
  triggers,
  tumblingEventTime,
  tumblingProcessingTime,
  WatermarkScheduler,
  windowBy,
  type Aggregator,
  type Evictor,
  type Trigger,
  type WindowAssigner,
} from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { drive, expectError, label, resultsOf, STORES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

const times: any = { time: 'time', aggregate: agg.collect<any, 'time'>('time') };

describe('the classic sensor job', () => {
  const celsius = (sensor: number, second: number) => ((sensor * 7 + second * 11) % 23) - 5;
  const readings = Array.from({ length: 200 }, (_, index) => {
    const [sensor, second] = [index % 10, Math.floor(index / 10)];
    return { sensor, at: second * 1000, celsius: celsius(sensor, second) };
  });
  const expected = [0, 5000, 10_000, 15_000].flatMap((start) =>
    readings.slice(0, 10).map(({ sensor }) => {
      const own = readings.filter(
        (reading) => reading.sensor === sensor && reading.at >= start && reading.at < start + 5000,
      );
      return { start, coldest: own.sort((a, b) => a.celsius - b.celsius)[0] };
    }),
  );

  it('finds the coldest reading per sensor per 5 s with agg.reduce', async () => {
    const results = await lastValueFrom(
      from(readings).pipe(
        tumblingEventTime({
          size: '5s',
          time: 'at',
          key: 'sensor',
          aggregate: agg.reduce((a, b) => (b.celsius < a.celsius ? b : a)),
        }),
        toArray(),
      ),
    );
    expect(results.map(({ value }) => value)).toEqual(expected.map(({ coldest }) => coldest));
  });

  it("adds the window's start with process", async () => {
    const results = await lastValueFrom(
      from(readings).pipe(
        tumblingEventTime({
          size: '5s',
          time: 'at',
          key: 'sensor',
          aggregate: agg.reduce((a, b) => (b.celsius < a.celsius ? b : a)),
          process: (coldest, { window }) => ({ start: window.start, coldest }),
        }),
        toArray(),
      ),
    );
    expect(results.map(({ value }) => value)).toEqual(expected);
  });
});

describe("a user's own", () => {
  /** Fires and purges once a window has heard nothing for 5 ms of event time. */
  const lull: Trigger<unknown, number> = {
    onElement(_event, time, context) {
      if (context.state !== undefined) context.deleteEventTimer(context.state);
      context.setEventTimer((context.state = Math.max(context.state ?? 0, time + 5)));
      return 'continue';
    },
    onEventTime: () => 'fireAndPurge',
    onMerge(states, context) {
      context.state = Math.max(...states.map((due) => due ?? 0));
    },
  };

  it('trigger keeps state and timers per key and window', () => {
    const run = drive(tumblingEventTime({ ...times, size: 100, key: 'key', trigger: lull }));
    run.send({ key: 'a', time: 1 }, { key: 'b', time: 2 }, { key: 'a', time: 5 }, { key: 'c', time: 7 });
    expect(run.take()).toEqual(['b [0,100)=[2] early']);
    expect(run.send({ key: 'b', time: 10 }).take()).toEqual(['a [0,100)=[1,5] early']);
    expect(run.complete().take()).toEqual(['b [0,100)=[10]', 'c [0,100)=[7]']);
  });

  it('trigger works on sessions and inside triggers.any', () => {
    const run = drive(
      session({
        ...times,
        gap: 20,
        trigger: triggers.any(lull, triggers.count(3)),
        watermark: { outOfOrder: 50 },
      }),
    );
    expect(run.send(1, 30, 15).take()).toEqual(['[1,50)=[1,15,30] early']);
    expect(run.send(84).take()).toEqual([]);
    expect(run.send(85).take()).toEqual(['[1,50)=[1,15,30] early']);
  });

  it('trigger is cleared when its window expires or merges', () => {
    const cleared: string[] = [];
    const trigger: Trigger = {
      ...triggers.watermark(),
      clear: ({ window }) => void cleared.push(`${window.start}-${window.end}`),
    };
    drive(session({ ...times, gap: 5, trigger })).send(1, 3, 20);
    expect(cleared).toEqual(['1-6', '1-8']);
  });

  it("timer for a time already passed runs at that clock's next move", () => {
    const [scheduler, clock] = [new WatermarkScheduler(), new ManualClock(50)];
    const set = (timer: 'setEventTimer' | 'setProcessingTimer'): Trigger => ({
      onElement: (_event, _time, context) => (context[timer](0), 'continue'),
      onEventTime: () => 'fire',
      onProcessingTime: () => 'fire',
    });
    const [byWatermark, byClock] = (['setEventTimer', 'setProcessingTimer'] as const).map((timer) =>
      drive(tumblingEventTime({ ...times, size: 100, trigger: set(timer), scheduler, clock })),
    );
    scheduler.advanceTo(10);
    byWatermark.send(20);
    byClock.send(20);
    clock.advanceTo(51);
    expect([byWatermark.take(), byClock.take()]).toEqual([[], ['[0,100)=[20] early']]);
    scheduler.advanceTo(11);
    expect(byWatermark.take()).toEqual(['[0,100)=[20] early']);
  });

  it('evictor sees events in arrival order, across merged sessions too', () => {
    const seen: number[][] = [];
    const dropFirst: Evictor = {
      before: (events) => (seen.push(events.map(({ time }) => time)), events.slice(1)),
    };
    const results = resultsOf(
      [20, 1, 22, 11],
      session({ ...times, gap: 10, evictor: dropFirst, watermark: { outOfOrder: 50 } }),
    );
    expect([seen, results.map(label)]).toEqual([[[20, 1, 22, 11]], ['[1,32)=[1,11,22]']]);
  });

  it('aggregator works with and without merge', () => {
    const longest: Aggregator<{ word: string }, string, string> = {
      create: () => '',
      add: (held, { word }) => (word.length > held.length ? word : held),
      result: (held) => held,
    };
    const words = [
      { time: 1, word: 'ab' },
      { time: 7, word: 'abc' },
      { time: 4, word: 'a' },
    ];
    for (const aggregate of [
      longest,
      { ...longest, merge: (into: string, word: string) => longest.add(into, { word }, 0) },
    ]) {
      const options = { ...times, aggregate, watermark: { outOfOrder: 10 } };
      expect(resultsOf(words, hop({ ...options, size: 10, slide: 5 })).map(label)).toEqual([
        '[-5,5)="ab"',
        '[0,10)="abc"',
        '[5,15)="abc"',
      ]);
      expect(resultsOf(words, session({ ...options, gap: 3 })).map(label)).toEqual(['[1,10)="abc"']);
    }
  });

  it('merging assigner joins windows that overlap or touch, and counts an event once', () => {
    const around: WindowAssigner = {
      merging: true,
      assign: (_, time) => [
        { start: time, end: time + 3 },
        { start: time - 3, end: time },
      ],
    };
    const results = resultsOf(
      [10, 22, 16, 40],
      windowBy({ ...times, assigner: around, watermark: { outOfOrder: 20 } }),
    );
    expect(results.map(label)).toEqual(['[7,25)=[10,16,22]', '[37,43)=[40]']);
  });

  it('assigner may give an event several windows, or none without its being late', () => {
    const onLate = vi.fn();
    const assigner: WindowAssigner = {
      assign: (_, time) =>
        time % 2
          ? []
          : [
              { start: 0, end: 20 },
              { start: 0, end: 10 },
            ],
    };
    expect(resultsOf([2, 3, 12, 4], windowBy({ ...times, assigner, onLate })).map(label)).toEqual([
      '[0,10)=[2,12]',
      '[0,20)=[2,4,12]',
    ]);
    expect(onLate).not.toHaveBeenCalled();
  });

  it.each([
    [{ assigner: { assign: () => [{ start: 5, end: 5 }] } }, /assigner's answer/],
    [{ trigger: { onElement: () => 'FIRE' } }, /one of continue, fire/],
    [
      { trigger: { onElement: (_: any, __: any, context: any) => context.setEventTimer(NaN) } },
      /timer's time/,
    ],
    [{ evictor: { before: () => undefined } }, /events to keep/],
  ])('wrong answer is an error that names it (%#)', (wrong, message) => {
    expectError(
      drive(windowBy({ ...times, assigner: globalWindows(), ...wrong }))
        .send(1)
        .complete().error,
      'INVALID_VALUE',
      message,
    );
  });
});

describe.each(STORES)('process on $store', ({ extra }) => {
  it('gets the events when it stands alone, and its context', () => {
    const process = vi.fn((events: any[]) => events.length);
    const run = drive(
      tumblingEventTime({
        size: 10,
        time: 'time',
        key: 'key',
        clock: new ManualClock(77),
        process,
        ...extra,
      } as any),
    );
    expect(run.send({ key: 'a', time: 3 }, { key: 'a', time: 12 }).take()).toEqual(['a [0,10)=1']);
    const context = {
      key: 'a',
      window: { start: 0, end: 10 },
      timing: 'onTime',
      watermark: 12,
      processingTime: 77,
      windowState: new Map(),
      keyState: new Map(),
    };
    expect(process.mock.calls).toEqual([[[{ key: 'a', time: 3 }], context]]);
  });

  it("keeps windowState for one window's firings, and keyState for one key's", () => {
    const bump = (state: Map<unknown, any>) => state.set('n', (state.get('n') ?? 0) + 1).get('n');
    const process = (_: unknown, { windowState, keyState }: any) => `${bump(windowState)}/${bump(keyState)}`;
    const run = drive(
      tumblingEventTime({ ...times, size: 10, key: 'key', allowedLateness: 10, process, ...extra }),
    );
    run
      .send({ key: 'a', time: 3 }, { key: 'a', time: 12 }, { key: 'a', time: 4 }, { key: 'b', time: 5 })
      .complete();
    expect(run.take()).toEqual([
      'a [0,10)="1/1"',
      'a [0,10)="2/2" late',
      'b [0,10)="1/1" late',
      'a [10,20)="1/3"',
    ]);
  });
});

describe('built-in triggers on merging windows', () => {
  const sessions = (trigger: Trigger<any>, more?: object) =>
    drive(session({ ...times, gap: 10, trigger, watermark: { outOfOrder: 100 }, ...more }));

  it('delta measures from the latest session', () => {
    const run = sessions(triggers.delta(5, (last, next) => Math.abs(next.time - last.time)));
    expect(run.send(1, 15, 10).take()).toEqual([]);
    expect(run.send(9).take()).toEqual(['[1,25)=[1,9,10,15] early']);
  });

  it('timeout counts from the first event of any of them', () => {
    const clock = new ManualClock();
    const run = sessions(triggers.timeout(triggers.count(9), 50), { clock }).send(20);
    clock.advanceTo(30);
    run.send(1, 10);
    clock.advanceTo(49);
    expect(run.take()).toEqual([]);
    clock.advanceTo(500);
    expect(run.take()).toEqual(['[1,30)=[1,10,20] early']);
  });

  it('everyEventTime ticks on to the merged end', () => {
    const run = sessions(triggers.everyEventTime(8), { watermark: {} });
    expect(run.send(1, 7, 9).take()).toEqual(['[1,19)=[1,7,9] early']);
    expect(run.send(40).take()).toEqual(['[1,19)=[1,7,9]']);
  });

  it('everyProcessingTime and processingTime follow the merged window', () => {
    const clock = new ManualClock();
    const [ticking, ending] = [triggers.everyProcessingTime(8), triggers.processingTime()].map((trigger) =>
      sessions(trigger, { clock }).send(1, 5),
    );
    clock.advanceTo(14);
    expect([ticking.take(), ending.take()]).toEqual([['[1,15)=[1,5] early'], []]);
    clock.advanceTo(15);
    expect([ticking.take(), ending.take()]).toEqual([['[1,15)=[1,5] early'], ['[1,15)=[1,5] early']]);
  });
});

it.each([triggers.watermark(), triggers.any(triggers.watermark())])(
  'a timeout leaves the watermark trigger its closing result (%#)',
  (inner) => {
    const clock = new ManualClock();
    const run = drive(
      tumblingEventTime({
        ...times,
        size: 10,
        allowedLateness: 5,
        clock,
        trigger: triggers.timeout(inner, 20),
      }),
    ).send(1);
    clock.advanceTo(20);
    expect(run.send(10).take()).toEqual(['[0,10)=[1] early', '[0,10)=[1]']);
  },
);

it('an early result evicts nothing for good', () => {
  const results = resultsOf(
    [1, 2, 3],
    tumblingEventTime({ ...times, size: 10, early: 'event', evictor: evictors.count(1, { after: true }) }),
  );
  expect(results.map(label).at(-1)).toBe('[0,10)=[1,2,3]');
});

describe('stagger', () => {
  const startsAt = (stagger: 'random' | 'natural', now: number) => {
    const clock = new ManualClock();
    const run = drive(tumblingProcessingTime({ size: 1000, stagger, clock }));
    clock.advanceTo(now);
    return run.send({}).complete().results[0].window.start;
  };

  it("'natural' starts a window at the first event's arrival", () =>
    expect(startsAt('natural', 1234)).toBe(1234));

  it("'random' shifts each subscription by a share of the size", () => {
    const random = vi.spyOn(Math, 'random').mockReturnValueOnce(0.25).mockReturnValueOnce(0.1);
    expect([startsAt('random', 1234), startsAt('random', 1234)]).toEqual([250, 1100]);
    random.mockRestore();
  });
});
