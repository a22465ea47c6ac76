import {
  agg,
  cumulate,
  globalWindows,
  hop,
  orderByEventTime,
  session,
  triggers,
  tumblingEventTime,
  windowBy,
  windowTopN,
} from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { drive, expectError, label, ON_PANES, resultsOf, STORES } from '../support/drive.js';

const THOUSAND_YEARS = 1000 * 365 * 86_400_000;
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

describe.each([
  ['tumbling', (more: any) => tumblingEventTime({ size: 10, time: 'time', ...more })],
  ['tumbling on panes', (more: any) => tumblingEventTime({ size: 10, time: 'time', ...ON_PANES, ...more })],
  ['hop', (more: any) => hop({ size: 20, slide: 10, time: 'time', ...more })],
  ['cumulate', (more: any) => cumulate({ size: 20, step: 10, time: 'time', ...more })],
  ['session', (more: any) => session({ gap: 5, time: 'time', ...more })],
] as [string, (more: object) => any][])('%s', (_, make) => {
  it('holds as many entries as limits.windows, and not one more', () => {
    const run = drive(make({ key: 'key', limits: { windows: 5 } })).send(
      ...upTo(5).map((key) => ({ key, time: 1 })),
    );
    expect(run.error).toBeUndefined();
    expectError(
      run.send({ key: 5, time: 1 }).error,
      'LIMIT_EXCEEDED',
      /: limits.windows \(5\) exceeded.*raise the limit/,
    );
  });

  it('holds as many events as limits.events, and not one more', () => {
    const run = drive(make({ limits: { events: 5 } })).send(1, 1, 1, 1, 1);
    expect(run.error).toBeUndefined();
    expectError(run.send(1).error, 'LIMIT_EXCEEDED', /limits.events \(5\)/);
  });

  it('counts what is held, not what has passed', () => {
    const events = upTo(500).map((key) => ({ key, time: key * 10 }));
    expect(
      resultsOf(events, make({ key: 'key', allowedLateness: 15, limits: { windows: 10, events: 12 } }))
        .length,
    ).toBeGreaterThanOrEqual(500);
  });

  it('crosses a thousand years at the cost of the windows that hold events', () => {
    const results = resultsOf(
      [1, THOUSAND_YEARS],
      make({ aggregate: agg.count(), allowedLateness: 100, timeZone: 'Europe/Madrid' }),
    );
    expect(results.length).toBeLessThanOrEqual(4);
    expect(results.at(-1).window.end).toBeGreaterThan(THOUSAND_YEARS);
  });
});

it('events that an aggregator does not keep are not held', () => {
  expect(
    resultsOf(
      [1, 1, 1],
      tumblingEventTime<any, number>({
        size: 10,
        time: 'time',
        aggregate: agg.count(),
        limits: { events: 1 },
      }),
    )[0].value,
  ).toBe(3);
});

it.each(STORES)('limits.emptyWindows counts one step on $store', ({ extra }) => {
  const options = { size: 10, time: 'time', emitEmpty: true, ...extra } as const;
  const run = drive(tumblingEventTime<any>({ ...options, limits: { emptyWindows: 2 } })).send(0, 30, 60);
  expect(run.error).toBeUndefined();
  expectError(run.send(100).error, 'LIMIT_EXCEEDED', /limits.emptyWindows \(2\)/);
  expectError(
    drive(tumblingEventTime<any>(options)).send(0, THOUSAND_YEARS).error,
    'LIMIT_EXCEEDED',
    /limits.emptyWindows \(100000\)/,
  );
});

describe.each(STORES)('on $store', ({ extra }) => {
  const trailing = (limits: object) =>
    drive(hop<any>({ size: 10, slide: 1, time: 'time', allowedLateness: 100, limits, ...extra }));

  it('limits.events counts the copies in windows that are kept for lateness', () => {
    const run = trailing({ events: 200 });
    expect(run.send(...upTo(10)).error).toBeUndefined();
    expectError(run.send(...upTo(30).slice(10)).error, 'LIMIT_EXCEEDED', /limits.events.*allowedLateness/);
  });

  it('limits.events counts a late event in each window that takes it', () => {
    const run = trailing({ events: 200 }).send(50);
    expectError(run.send(...upTo(21)).error, 'LIMIT_EXCEEDED', /limits.events/);
  });

  it('the empty windows of one step are not held, so they do not count towards limits.windows', () => {
    const operator = tumblingEventTime<any>({
      size: 1,
      time: 'time',
      emitEmpty: true,
      limits: { windows: 2 },
      ...extra,
    });
    expect(resultsOf([0, 1000], operator)).toHaveLength(1001);
  });
});

it('a periodic trigger fires once for a thousand years', () => {
  const run = drive(
    windowBy<any, number>({
      assigner: globalWindows(),
      time: 'time',
      trigger: triggers.everyEventTime(1),
      aggregate: agg.count(),
    }),
  );
  expect(run.send(0, THOUSAND_YEARS).results.map(label)).toEqual(['[-Infinity,Infinity)=2 early']);
});

it('partitions, ordered events and ranked results have limits too', () => {
  const events = upTo(3).map((key) => ({ key, time: 1 }));
  const errorOf = (...operators: any[]) =>
    drive(...operators)
      .send(...events)
      .complete().error;
  const keyed = tumblingEventTime<any, number, any, any>({
    size: 10,
    time: 'time',
    key: 'key',
    aggregate: agg.count(),
  });
  expectError(
    errorOf(
      tumblingEventTime<any>({
        size: 10,
        time: 'time',
        watermark: { partitionBy: 'key' },
        limits: { windows: 2 },
      }),
    ),
    'LIMIT_EXCEEDED',
    /partitionBy/,
  );
  expectError(
    errorOf(orderByEventTime<any>({ time: 'time', watermark: { outOfOrder: 5 }, limits: { events: 2 } })),
    'LIMIT_EXCEEDED',
    /^orderByEventTime: limits.events/,
  );
  expectError(
    errorOf(keyed, windowTopN({ n: 1, limits: { windows: 2 } })),
    'LIMIT_EXCEEDED',
    /^windowTopN: limits.windows/,
  );
});

it('a session of 200,000 events may arrive newest page first', () => {
  const run = drive(session<any>({ gap: 5, time: 'time', watermark: { outOfOrder: Infinity } }));
  for (const index of upTo(200_000)) run.send(199_980 - index + 2 * (index % 20));
  expect(
    run
      .complete()
      .results.map(
        ({ value }) => value.every(({ time }: any, index: number) => time === index) && value.length,
      ),
  ).toEqual([200_000]);
});

it('one key may have 200,000 sessions, made in any order', () => {
  const run = drive(
    session<any, number>({
      gap: 1,
      time: 'time',
      aggregate: agg.count(),
      watermark: { outOfOrder: Infinity },
    }),
  );
  for (const index of upTo(200_000)) run.send(((index * 7919) % 200_000) * 2);
  expect(run.complete().results.every(({ window }, index) => window.start === index * 2)).toBe(true);
  expect(run.results).toHaveLength(200_000);
});
