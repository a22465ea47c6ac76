import {
  concat,
  filter,
  map,
  merge,
  share,
  shareReplay,
  Subject,
  switchMap,
  tap,
  withLatestFrom,
} from 'rxjs';
import {
  agg,
  asOfJoin,
  assignWatermarks,
  cumulate,
  hop,
  liveWindows,
  rolling,
  session,
  WatermarkScheduler,
  windowTime,
} from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { drive, expectError, label, resultsOf, STORES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';
import { captureWarnings } from '../support/warnings.js';
import { outerSum, ranking, scored, sums, topN, upTo } from './rows.js';

const warnings = captureWarnings();
const oneAWindow = (count: number, from = 0) =>
  upTo(count).flatMap((index) => scored(from + 10 * index, { a: 1 }));

describe.each([
  ['tumblingEventTime', outerSum],
  ['windowTopN', topN],
  ['liveWindows', () => liveWindows({ keep: 100 })],
] as [string, () => any][])('%s', (name, follower) => {
  const standstill = [
    expect.stringMatching(new RegExp(`^${name} follows .* stands still.*switchMap.*withLatestFrom`)),
  ];

  it('warns once of a shared producer that switchMap has left', () => {
    const [quiet, busy] = [new Subject<any>(), new Subject<any>()];
    const run = drive(
      switchMap(({ rows }) => rows),
      follower(),
    );
    run.send({ rows: quiet.pipe(sums(), shareReplay(1)) });
    for (const event of oneAWindow(2)) quiet.next(event);
    run.send({ rows: busy.pipe(sums(), shareReplay(1)) });
    for (const event of oneAWindow(90, 10)) busy.next(event);
    expect(warnings).toEqual([]);
    for (const event of oneAWindow(200, 910)) busy.next(event);
    expect(warnings).toEqual(standstill);
  });

  it('warns of a producer that only stands by', () => {
    const aside = new Subject<any>();
    const run = drive(
      sums(),
      withLatestFrom(aside.pipe(sums())),
      map(([row]) => row),
      follower(),
    );
    for (const event of oneAWindow(2)) aside.next(event);
    run.send(...oneAWindow(110));
    expect(warnings).toEqual(standstill);
  });

  it('does not warn when one event takes two producers far on, one after the other', () => {
    const filled = (events: any) => events.pipe(sums({ emitEmpty: { keys: 'seen' } }));
    drive((events) => merge(filled(events), filled(events)), follower()).send(
      ...[1, 12, 3500, 7000].flatMap((time) => scored(time, { a: 1 })),
    );
    expect(warnings).toEqual([]);
  });

  it('does not warn of a producer of long windows that keeps up', () => {
    drive((events) => merge(events.pipe(sums()), events.pipe(sums({ size: 100_000 }))), follower()).send(
      ...oneAWindow(300),
    );
    expect(warnings).toEqual([]);
  });
});

describe('re-entry', () => {
  it("ranks a late row that the ranking's own subscriber caused", () => {
    const scheduler = new WatermarkScheduler();
    const push = tap((result: any) => result.timing === 'onTime' && run.send(...scored(2, { b: 1 })));
    const run: any = drive(sums({ scheduler, allowedLateness: 5 }), topN(), push).send(
      ...scored(1, { a: 2 }),
    );
    scheduler.advanceTo(10);
    expect(run.results.map(ranking)).toEqual(['[0,10) a', '[0,10) a b late']);
  });

  it('gives an outer window the rows that its subscriber caused, as if they had come afterwards', () => {
    const play = (reenters: boolean) => {
      const [fast, slow] = [new Subject<any>(), new Subject<any>()];
      const rest = oneAWindow(4, 30);
      const pushRest = () => rest.splice(0).forEach((event) => slow.next(event));
      const run = drive(
        () => merge(fast.pipe(sums()), slow.pipe(sums())),
        outerSum(),
        tap(() => reenters && pushRest()),
      );
      for (const event of oneAWindow(3)) slow.next(event);
      for (const event of oneAWindow(10)) fast.next(event);
      pushRest();
      return run.take();
    };
    expect(play(false)).toEqual(['[0,20)=4', '[20,40)=4', '[40,60)=4']);
    expect(play(true)).toEqual(play(false));
    expect(warnings).toEqual([]);
  });
});

describe('a table whose producer is replaced', () => {
  const [MINUTE, DAY] = [60_000, 86_400_000];

  it('shows the minutes after a size picker has left the days', () => {
    const events = new Subject<any>();
    const run = drive(
      switchMap(({ size }) => events.pipe(sums({ size, early: 'event' }))),
      liveWindows({ keep: '1h' }),
    );
    run.send({ size: '1d' });
    events.next({ key: 'a', time: 1, score: 1 });
    expect(run.results.at(-1).map(label)).toEqual([`a [0,${DAY})=1 early`]);
    run.send({ size: '1m' });
    events.next({ key: 'a', time: 2, score: 2 });
    expect(run.results.at(-1).map(label)).toEqual([`a [0,${MINUTE})=2 early`]);
  });

  it("keeps the old one's finished rows, behind a ranking too", () => {
    const events = new Subject<any>();
    const run = drive(
      switchMap(({ size }) => events.pipe(sums({ size, early: 'event' }), topN())),
      liveWindows({ keep: 500 }),
    );
    run.send({ size: 100 });
    for (const time of [1, 101]) events.next({ key: 'a', time, score: 1 });
    run.send({ size: 10 });
    events.next({ key: 'b', time: 102, score: 1 });
    expect(run.results.at(-1).map(ranking)).toEqual(['[0,100) a', '[100,110) b early']);
  });

  it('warns once if an asynchronous step hides that', () => {
    const rowOf = (size: string) =>
      drive(sums({ size, live: 'event' })).send(...scored(1, { a: 1 })).results[0];
    drive(liveWindows({ keep: '1h' })).send(rowOf('1m'), rowOf('1d'), rowOf('1m'), rowOf('1m'));
    expect(warnings).toEqual([expect.stringMatching(/^liveWindows leaves out .*switchMap/)]);
  });

  it('hears of it through a ranking that stays', () => {
    const events = new Subject<any>();
    const run = drive(
      switchMap(({ size }) => events.pipe(sums({ size, live: 'event' }))),
      topN(),
      liveWindows({ keep: 50 }),
    );
    for (const size of [1000, 10, 1000]) {
      run.send({ size });
      events.next({ key: 'a', time: 1, score: 1 });
      expect(run.results.at(-1).map(ranking)).toEqual([`[0,${size}) a early`]);
    }
    expect(warnings).toEqual([]);
  });

  it('keeps every row of one that completed', () => {
    const [first, second] = [new Subject<any>(), new Subject<any>()];
    const early = (events: Subject<any>) =>
      events.pipe(
        sums({ early: 'event' }),
        filter((row) => row.timing === 'early'),
      );
    const run = drive(() => concat(early(first), early(second)), liveWindows({ keep: 500 }));
    first.next({ key: 'a', time: 1, score: 1 });
    first.complete();
    second.next({ key: 'a', time: 11, score: 1 });
    expect(run.results.at(-1).map(label)).toEqual(['a [0,10)=1 early', 'a [10,20)=1 early']);
  });
});

describe.each(STORES)('one step of many windows, on $store', ({ extra }) => {
  const batch = { watermark: { outOfOrder: Infinity }, ...extra };
  const events = upTo(200).flatMap((index) => scored(10 * index, { a: 1, b: 3, c: 2, d: index }));
  const expected = resultsOf(events, sums(), topN({ n: 1 })).map(ranking);

  it('is ranked in room for one window', () => {
    expect(resultsOf(events, sums(batch), topN({ n: 1, limits: { windows: 4 } })).map(ranking)).toEqual(
      expected,
    );
  });

  it('is ranked in room for its leaders, while another producer on the scheduler has yet to emit', () => {
    const scheduler = new WatermarkScheduler();
    const half = (keys: string) => (source: any) =>
      source.pipe(
        filter(({ key }) => keys.includes(key)),
        sums({ scheduler, ...extra }),
      );
    const run = drive(
      (source) => merge(half('abc')(source), half('d')(source)),
      topN({ n: 1, limits: { windows: 250 } }),
    );
    run.send(...events);
    scheduler.advanceTo(2000);
    expect([run.error, run.results.map(ranking), warnings]).toEqual([undefined, expected, []]);
  });

  it('is ranked as a scheduler ends', () => {
    const scheduler = new WatermarkScheduler();
    const input = assignWatermarks<any>({ time: 'time', outOfOrder: Infinity, scheduler });
    const ranked = resultsOf(
      events,
      input,
      sums({ scheduler, ...extra }),
      topN({ n: 1, limits: { windows: 250 } }),
    );
    expect(ranked.map(ranking)).toEqual(expected);
  });

  it('fills a table in room for what it keeps', () => {
    const tables = resultsOf(events, sums(batch), liveWindows({ keep: 20, limits: { windows: 8 } }));
    expect(tables.map((table) => table.length)).toEqual([8]);
  });
});

it("a table's rows, and the rows of the rankings in it, count towards its limit", () => {
  const table = () => liveWindows({ keep: Infinity, limits: { windows: 5 } });
  expect(drive(sums(), table()).send(...oneAWindow(6)).error).toBeUndefined();
  expectError(
    drive(sums(), table()).send(...oneAWindow(7)).error,
    'LIMIT_EXCEEDED',
    /^liveWindows: limits.windows \(5\).*keep/,
  );
  expectError(drive(sums(), topN(), table()).send(...oneAWindow(4)).error, 'LIMIT_EXCEEDED', /^liveWindows/);
});

it('a table takes an on-time ranking that follows a late one, as when a session moves on', () => {
  const sessions = session<any, number, any, any>({
    gap: 6,
    allowedLateness: 25,
    time: 'time',
    key: 'key',
    aggregate: agg.sum('score'),
  });
  const events = [
    scored(24, { c: 9 }),
    scored(30, { d: 0 }),
    scored(28, { c: 7 }),
    scored(24, { a: 2 }),
    scored(37, { d: 0 }),
  ];
  const run = drive(sessions, topN(), liveWindows({ keep: 100 })).send(...events.flat());
  expect(run.results.at(-1).map(ranking)).toEqual(['[24,30) a', '[24,34) c', '[30,36) d']);
});

it("an outer window refuses emitFinal's rows, and names the time that takes them", () => {
  const finals = [sums({ allowedLateness: 5, emitFinal: true }), filter((row: any) => row.final)];
  const events = [1, 12, 3, 16, 22, 26, 40].flatMap((time) => scored(time, { a: 1 }));
  expectError(
    drive(...finals, outerSum()).send(...events).error,
    'PROVISIONAL_RESULT',
    /emitFinal, use time: /,
  );
  const sums20 = resultsOf(events, ...finals, outerSum({ time: (row: any) => row.window.end - 1 }));
  expect(sums20.map(label)).toEqual(['[0,20)=4', '[20,40)=2', '[40,60)=1']);
});

describe('a ranking of early results', () => {
  const options = {
    size: 30,
    time: 'time',
    key: 'key',
    aggregate: agg.sum<any>('score'),
    early: 'event',
  } as any;

  it.each([
    ['hop', hop({ ...options, slide: 10 })],
    ['cumulate', cumulate({ ...options, step: 10 })],
  ])('warns once behind %s, and names live', (name, operator) => {
    drive(operator, topN()).send(...oneAWindow(5));
    expect(warnings).toEqual([
      expect.stringMatching(new RegExp(`^windowTopN .* ${name} with early.*Use live`)),
    ]);
  });

  it('does not warn behind tumbling windows, whose early results are whole', () => {
    drive(sums({ early: 'event' }), topN()).send(...oneAWindow(5));
    expect(warnings).toEqual([]);
  });
});

describe('liveWindows with every', () => {
  const start = () => {
    const clock = new ManualClock();
    return { clock, run: drive(sums(), liveWindows({ keep: Infinity, every: 100, clock })) };
  };
  const sizes = (run: { results: any[] }) => run.results.splice(0).map((table) => table.length);

  it('gives two tables for a history of 3,600 windows', () => {
    const { clock, run } = start();
    for (const index of upTo(3601))
      run.send(...scored(10 * index, { a: 1, b: 1, c: 1, d: 1, e: 1, f: 1, g: 1 }));
    clock.advanceTo(99);
    expect(sizes(run)).toEqual([7]);
    clock.advanceTo(100);
    expect([sizes(run), clock.timers]).toEqual([[25_200], []]);
  });

  it('counts each period from the last table, and emits at once after a quiet one', () => {
    const { clock, run } = start();
    run.send(...oneAWindow(3));
    clock.advanceTo(150);
    run.send(...oneAWindow(1, 30));
    expect(sizes(run)).toEqual([1, 2]);
    clock.advanceTo(300);
    run.send(...oneAWindow(1, 40));
    expect([sizes(run), clock.timers]).toEqual([[3, 4], []]);
  });

  it('emits the latest on completion, and leaves no timer however it ends', () => {
    const [completed, left] = [start(), start()];
    completed.run.send(...oneAWindow(3)).complete();
    left.run.send(...oneAWindow(3)).subscription.unsubscribe();
    expect([sizes(completed.run), completed.clock.timers, left.clock.timers]).toEqual([[1, 3], [], []]);
  });

  it('does not wait for a clock that stepped back', () => {
    const { clock, run } = start();
    run.send(...oneAWindow(3));
    clock.stepBack(1e6);
    clock.advanceTo(clock.time + 100);
    expect(sizes(run)).toEqual([1, 2]);
  });
});

it('an outer window closes as it goes in a step of 60,000 rows', () => {
  const events = upTo(600).flatMap((index) => upTo(100).map((key) => ({ key, time: 10 * index, score: 1 })));
  const outer = outerSum({ key: 'key', limits: { windows: 11_000 } });
  const results = resultsOf(events, sums({ watermark: { outOfOrder: Infinity } }), outer);
  expect([results.length, results.every(({ value }) => value === 2), warnings]).toEqual([30_000, true, []]);
});

it.each(['rolling', 'asOfJoin'])(
  "on one scheduler, a window behind %s of a window's rows finds nothing late",
  (name) => {
    const scheduler = new WatermarkScheduler();
    const [time, side] = [windowTime, { time: windowTime }];
    const overRows = (events: any) => {
      const rows = events.pipe(sums({ scheduler }));
      const joined = () => (asOfJoin as any)(rows, { left: side, right: side, scheduler });
      return rows.pipe(name === 'rolling' ? rolling<any>({ range: 20, time, scheduler }) : joined());
    };
    const counts = sums({ size: 20, key: undefined, aggregate: agg.count(), scheduler });
    const run = drive(assignWatermarks<any>({ time: 'time', scheduler }), share(), overRows, counts);
    expect([run.send(...oneAWindow(5)).take(), warnings]).toEqual([['[0,20)=2', '[20,40)=2'], []]);
  },
);
