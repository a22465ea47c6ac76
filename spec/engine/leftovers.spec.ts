// What is left is asked of the garbage collector, so these tests need no view of the engine's insides.
import { setImmediate } from 'node:timers/promises';
import { Subject } from 'rxjs';
import {
  agg,
  countWindow,
  cumulate,
  hop,
  session,
  triggers,
  tumblingEventTime,
  tumblingProcessingTime,
  WatermarkScheduler,
  windowTopN,
} from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { play } from '../conformance/play.js';
import { loadScenarios } from '../conformance/scenario.js';
import { ON_PANES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

class Key {}

function tracker() {
  const references: WeakRef<object>[] = [];
  const alive = async () => {
    // A WeakRef keeps its target until the task that made it ends.
    await setImmediate();
    globalThis.gc!();
    return references.filter((reference) => reference.deref()).length;
  };
  return {
    references,
    alive,
    track: <V extends object>(value: V) => (references.push(new WeakRef(value)), value),
    // Polled, since V8's compiler holds on to objects while it works in the background.
    noneAlive: () => expect.poll(alive, { timeout: 10_000 }).toBe(0),
  };
}

describe.each(['ends', 'is unsubscribed halfway'])('after each recorded scenario %s', (ending) => {
  it.each(['windows', 'triggers', 'sql', 'grouping', 'zones'])(
    'no window, key or timer of %s.ndjson is left',
    async (file) => {
      const { track, noneAlive, references } = tracker();
      // Every window has an accumulator, which knows its events and so their keys.
      const aggregate = (inner: any) => ({
        create: () => track({ held: inner.create() }),
        add: (box: any, event: any, time: number) => (
          (box.held = inner.add(box.held, track(event), time)),
          box
        ),
        merge: (box: any, later: any) => ((box.held = inner.merge(box.held, later.held)), box),
        result: (box: any) => inner.result(box.held),
      });
      const runs = loadScenarios(file).map((scenario) => {
        const steps =
          ending === 'ends'
            ? [...scenario.steps, { complete: true as const }]
            : scenario.steps.slice(0, scenario.steps.length >> 1);
        const tracked = { n: aggregate(agg.count()), total: aggregate(agg.count()) };
        const run = play(scenario, { aggregate: tracked }, steps);
        if (ending !== 'ends') run.subscription.unsubscribe();
        return run;
      });
      expect(references.length).toBeGreaterThan(runs.length);
      await noneAlive();
      // The subscription, the source, the scheduler and the clock were all still reachable.
      for (const { clock, source, subscription } of runs)
        expect([clock.timers, source.observed, subscription.closed]).toEqual([[], false, true]);
    },
  );
});

describe('while still subscribed, a key with no open window is forgotten', () => {
  const process = (value: unknown, { windowState, keyState, key, timing }: any) => {
    windowState.set(key, key);
    if (timing === 'early') keyState.set(key, key);
    else keyState.clear();
    return value;
  };

  it.each([
    ['tumbling', (more: any) => [tumblingEventTime({ size: 10, ...more })]],
    ['hop', (more: any) => [hop({ size: 30, slide: 10, ...more })]],
    ['cumulate', (more: any) => [cumulate({ size: 30, step: 10, ...more })]],
    ['hop on panes', (more: any) => [hop({ size: 30, slide: 10, ...ON_PANES, ...more })]],
    ['session', (more: any) => [session({ gap: 10, ...more })]],
    [
      'a trigger with timers',
      (more: any) => [
        session({
          gap: 10,
          ...more,
          early: undefined,
          trigger: triggers.timeout(triggers.everyEventTime(3), 1e6),
        }),
      ],
    ],
    ['a composite key', (more: any) => [hop({ size: 30, slide: 10, ...more, key: ['key', 'time'] })]],
    ['windowTopN', (more: any) => [hop({ size: 30, slide: 10, ...more }), windowTopN({ n: 3 })]],
  ] as [string, (more: object) => any[]][])('by %s', async (_, make) => {
    const { track, alive, noneAlive } = tracker();
    const [source, scheduler, clock] = [new Subject<any>(), new WatermarkScheduler(), new ManualClock()];
    const operators = make({
      time: 'time',
      key: 'key',
      aggregate: agg.count(),
      allowedLateness: 5,
      early: 1,
      process,
      scheduler,
      clock,
    });
    const subscription = (source as any).pipe(...operators).subscribe();
    (() => {
      for (let time = 0; time < 50; time++) source.next({ time, key: track(new Key()) });
    })();
    clock.advanceTo(1);
    expect(await alive()).toBe(50);
    scheduler.advanceTo(100);
    clock.advanceTo(10);
    await noneAlive();
    expect([clock.timers, subscription.closed]).toEqual([[], false]);
  });

  it.each([
    ['countWindow', () => countWindow<any, any, any, any>({ size: 2, key: 'key' })],
    [
      'processing time',
      (clock: ManualClock) => tumblingProcessingTime<any, any, any, any>({ size: 10, key: 'key', clock }),
    ],
  ])('by %s', async (_, make) => {
    const { track, noneAlive } = tracker();
    const [source, clock] = [new Subject<any>(), new ManualClock()];
    const subscription = source.pipe(make(clock)).subscribe();
    [track(new Key()), track(new Key())].forEach((key) => [0, 1].forEach(() => source.next({ key })));
    clock.advanceTo(10);
    await noneAlive();
    expect([clock.timers, subscription.closed]).toEqual([[], false]);
  });

  it.each(['early', 'live'])('by %s, during a long replay in which no tick can run', async (option) => {
    const { track, noneAlive } = tracker();
    const [source, clock] = [new Subject<any>(), new ManualClock()];
    const operator = tumblingEventTime<any, number, any, any>({
      size: 10,
      time: 'time',
      key: 'key',
      aggregate: agg.count(),
      [option]: 1,
      clock,
    });
    const subscription = source.pipe(operator).subscribe();
    source.next({ time: 0, key: 0 });
    clock.advanceTo(1);
    (() => source.next({ time: 0, key: track(new Key()) }))();
    for (let time = 0; time < 60_000; time++) source.next({ time, key: time });
    await noneAlive();
    expect(subscription.closed).toBe(false);
  });

  it('even when 100,000 sessions close at once', async () => {
    const { track, noneAlive } = tracker();
    const [source, scheduler] = [new Subject<any>(), new WatermarkScheduler()];
    let results = 0;
    const subscription = source
      .pipe(session({ gap: 10, time: 'time', key: 'key', aggregate: agg.count(), scheduler }))
      .subscribe(() => results++);
    (() => {
      for (let count = 0; count < 100_000; count++) source.next({ time: 1, key: track(new Key()) });
    })();
    scheduler.advanceTo(11);
    await noneAlive();
    expect([results, subscription.closed]).toEqual([100_000, false]);
  });
});
