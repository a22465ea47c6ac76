import {
  filter,
  groupBy,
  map,
  merge,
  mergeMap,
  observeOn,
  share,
  Subject,
  tap,
  VirtualTimeScheduler,
} from 'rxjs';
import {
  agg,
  assignWatermarks,
  liveWindows,
  session,
  tumblingEventTime,
  WatermarkScheduler,
  windowTime,
  windowTopN,
} from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { drive, expectError, label, resultsOf } from '../support/drive.js';

const sums = (more?: object) =>
  tumblingEventTime<any, number, any, any>({
    size: 10,
    time: 'time',
    key: 'key',
    aggregate: agg.sum('score'),
    ...more,
  });
const scored = (time: number, scores: object) =>
  Object.entries(scores).map(([key, score]) => ({ time, key, score }));
const topN = (options: object) => windowTopN<any, any, any, any>({ n: 2, ...options });
const ranks = (results: any[]) =>
  results.splice(0).map(({ value }) => value.map((row: any) => `${row.rank}${row.key}`).join(' '));

describe('windowTopN', () => {
  it.each([
    [{}, '1d 2a'],
    [{ n: 3, ties: 'rank' }, '1d 2a 2b'],
    [{ n: 3, ties: 'denseRank' }, '1d 2a 2b 3c'],
    [{ ties: 'rank' }, '1d 2a 2b'],
    [{ order: 'asc' }, '1f 2e'],
    [{ n: Infinity }, '1d 2a 3b 4c 5e 6f 7z'],
    [{ n: 9, order: 'asc' }, '1f 2e 3c 4a 5b 6d 7z'],
    [{ by: (row: any) => -row.key.charCodeAt(0) }, '1a 2b'],
  ])('with %j ranks %s, and no score last', (options, expected) => {
    const events = scored(1, { z: null, b: 8, f: 1, a: 8, c: 5, d: 9, e: 2 });
    expect(ranks(resultsOf(events, sums({ aggregate: agg.max<any>('score') }), topN(options)))).toEqual([
      expected,
    ]);
  });

  it('breaks ties between numbers by size, and between composite keys field by field', () => {
    const order = (keys: unknown[]) =>
      resultsOf(
        keys.map((key) => ({ key, time: 1, score: 1 })),
        sums(),
        topN({ n: 9 }),
      )[0].value.map((row: any) => row.key);
    expect(order([10, 9, null])).toEqual([null, 9, 10]);
    expect(
      order([
        ['b', 1],
        ['a', 10],
        ['a', 9],
      ]),
    ).toEqual([
      ['a', 9],
      ['a', 10],
      ['b', 1],
    ]);
  });

  it('emits a plain result for each partition', () => {
    const events = [
      { time: 1, shop: 'n', item: 'tea', score: 2 },
      { time: 1, shop: 's', item: 'tea', score: 3 },
    ];
    const [north, south] = resultsOf(events, sums({ key: ['shop', 'item'] }), topN({ partitionBy: 'shop' }));
    const common = { window: { start: 0, end: 10 }, timing: 'onTime', final: true };
    expect(north).toStrictEqual({
      ...common,
      key: 'n',
      value: [{ ...common, key: { shop: 'n', item: 'tea' }, value: 2, rank: 1 }],
    });
    expect(south.key).toBe('s');
  });

  it('moves a revised result to its new partition', () => {
    const run = drive(sums({ allowedLateness: 9 }), topN({ partitionBy: (row: any) => row.value > 5 })).send(
      ...scored(1, { a: 1 }),
      ...scored(10, { z: 0 }),
    );
    run.results.length = 0;
    expect(
      run.send(...scored(2, { a: 9 })).results.map(({ key, value, timing }) => [key, value.length, timing]),
    ).toEqual([
      [false, 0, 'late'],
      [true, 1, 'late'],
    ]);
  });

  it('emits in the step that fired the window, across filter, map, tap and share, to a late subscriber too', () => {
    const source = new Subject<any>();
    const shared = source.pipe(
      sums(),
      filter((row) => row.key !== 'c'),
      map((row) => ({ ...row })),
      tap(() => undefined),
      share(),
    );
    const runs = [drive(() => shared, topN({})), drive(() => shared, topN({ n: 1 }))];
    [...scored(1, { a: 1, b: 2, c: 3 }), ...scored(10, { z: 0 })].forEach((event) => source.next(event));
    expect(runs.map((run) => ranks(run.results))).toEqual([['1b 2a'], ['1b']]);
  });

  it('ranks the operators that share a scheduler together', () => {
    const scheduler = new WatermarkScheduler();
    const run = drive(
      groupBy((event: any) => event.key),
      mergeMap((group: any) => group.pipe(sums({ scheduler }))),
      topN({}),
    );
    run.send(...scored(1, { a: 1, b: 3, c: 2 }));
    scheduler.advanceTo(10);
    expect(ranks(run.results)).toEqual(['1b 2c']);
  });

  it("ranks results that come asynchronously when a later window's comes, or on completion", () => {
    const later = new VirtualTimeScheduler();
    const run = drive(sums(), observeOn(later), topN({})).send(
      ...scored(1, { a: 1, b: 2 }),
      ...scored(11, { c: 1 }),
    );
    later.flush();
    expect(run.results).toEqual([]);
    run.send(...scored(21, { d: 1 }));
    later.flush();
    expect(ranks(run.results)).toEqual(['1b 2a']);
    run.complete();
    later.flush();
    expect(ranks(run.results)).toEqual(['1c', '1d']);
  });

  it('warns once of results that come after their ranking was final', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const run = drive(
      groupBy((event: any) => event.key),
      mergeMap((group: any) => group.pipe(sums())),
      topN({}),
    );
    run.send(...scored(1, { a: 1, b: 2, c: 3 }), ...scored(10, { a: 0, b: 0, c: 0 }));
    expect(ranks(run.results)).toEqual(['1a', '1b', '1c']);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('one scheduler')]]);
    warn.mockRestore();
  });

  it('names what it cannot rank', () => {
    const totals = sums({ aggregate: { total: agg.sum<any>('score') } });
    const errorOf = (...operators: any[]) =>
      drive(...operators)
        .send(...scored(1, { a: 1 }))
        .complete().error;
    expectError(errorOf(totals, topN({})), 'INVALID_VALUE', /score must be a number; pick one with by/);
    expectError(errorOf(totals, topN({ by: 'totl' })), 'INVALID_VALUE', /by is 'totl'/);
    expectError(errorOf(topN({})), 'INVALID_VALUE', /a window operator's results/);
  });
});

describe('windows of windows', () => {
  const outer = (more?: object) =>
    sums({
      size: 20,
      time: windowTime,
      key: undefined,
      aggregate: agg.sum<any>('value'),
      onLate: () => expect.unreachable(),
      ...more,
    });

  it.each(['neither', 'the inner', 'both'])(
    'close in the same step as the last inner window, with a scheduler on %s',
    (which) => {
      const scheduler = new WatermarkScheduler();
      const run = drive(
        assignWatermarks<any>({ time: 'time', scheduler }),
        sums(which === 'neither' ? {} : { scheduler }),
        outer(which === 'both' ? { scheduler } : {}),
      );
      expect(run.send(...scored(1, { a: 1, b: 2 }), ...scored(19, { a: 4 })).take()).toEqual([]);
      expect(run.send(...scored(20, { a: 8 })).take()).toEqual(['[0,20)=7']);
    },
  );

  it('wait for the slower of two inner operators', () => {
    const [fast, slow] = [new Subject<any>(), new Subject<any>()];
    const run = drive(() => merge(fast.pipe(sums()), slow.pipe(sums())), outer());
    for (const [source, score] of [
      [fast, 1],
      [slow, 2],
    ] as const)
      [1, 50].forEach((time) => source.next({ time, key: 'a', score }));
    expect(run.take()).toEqual(['[0,20)=3']);
  });

  it.each([false, true])('lose nothing behind an asynchronous step (scheduler: %s)', (explicit) => {
    const [later, scheduler] = [new VirtualTimeScheduler(), new WatermarkScheduler()];
    const shared = explicit ? { scheduler } : {};
    const run = drive(
      assignWatermarks<any>({ time: 'time', scheduler }),
      sums(shared),
      observeOn(later),
      outer(shared),
    );
    run.send(...scored(1, { a: 1 }), ...scored(12, { a: 2, b: 4 }), ...scored(50, { a: 8 })).complete();
    later.flush();
    expect(run.take()).toEqual(['[0,20)=7', '[40,60)=8']);
  });

  it('lose nothing behind a shared inner operator and an asynchronous step, on one scheduler', () => {
    const [source, later, scheduler] = [
      new Subject<any>(),
      new VirtualTimeScheduler(),
      new WatermarkScheduler(),
    ];
    const inner = source.pipe(assignWatermarks({ time: 'time', scheduler }), sums({ scheduler }), share());
    inner.subscribe();
    const run = drive(() => inner, observeOn(later), outer({ scheduler }));
    [1, 12, 25, 50].forEach((time) => source.next({ time, score: 1 }));
    later.flush();
    expect(run.take()).toEqual(['[0,20)=2']);
  });

  it('follow a scheduler when stored results are replayed on it', () => {
    const scheduler = new WatermarkScheduler();
    const run = drive(outer({ scheduler })).send(
      ...resultsOf([...scored(1, { a: 1 }), ...scored(31, { a: 2 })], sums()),
    );
    expect(run.take()).toEqual([]);
    scheduler.advanceTo(20);
    expect(run.take()).toEqual(['[0,20)=1']);
  });

  it('refuse a session that fires on time twice, but not one that was only shown early', () => {
    const onTime = filter((result: any) => result.timing === 'onTime');
    const counted = (more: object) =>
      drive(
        session({ gap: 10, time: 'time', aggregate: agg.count(), ...more } as any),
        onTime,
        outer({ size: 100 }),
      )
        .send(0, 12, 8)
        .complete();
    expectError(
      counted({ allowedLateness: 20 }).error,
      'PROVISIONAL_RESULT',
      /outOfOrder instead of allowedLateness/,
    );
    expect(counted({ early: 'event', watermark: { outOfOrder: 20 } }).take()).toEqual(['[0,100)=3']);
  });

  it('follow the watermark through a ranking', () => {
    const run = drive(
      sums(),
      topN({ n: 1 }),
      outer({ aggregate: agg.collect<any, any>((ranking: any) => ranking.value[0].key) }),
    );
    expect(
      run.send(...scored(1, { a: 1, b: 2 }), ...scored(11, { a: 1 }), ...scored(20, { z: 0 })).take(),
    ).toEqual(['[0,20)=["b","a"]']);
  });

  it.each([{ early: 'event' }, { allowedLateness: 5 }])(
    'refuse the extra results of %j, and name the filter',
    (more) => {
      const onInvalid = vi.fn();
      const { error } = drive(sums(more), outer({ onInvalid })).send(
        ...[1, 10, 2].flatMap((time) => scored(time, { a: 1 })),
      );
      expectError(error, 'PROVISIONAL_RESULT', /filter\(\(result\) => result.timing === 'onTime'\)/);
      expect(onInvalid).not.toHaveBeenCalled();
    },
  );
});

describe('liveWindows', () => {
  it('emits one new array per firing, with revisions in place and other rows the same objects', () => {
    const run = drive(sums({ allowedLateness: 50 }), liveWindows({ keep: 20 }));
    const [first, revised, moved] = run.send(
      ...scored(1, { b: 1, a: 2 }),
      ...scored(11, { a: 3 }),
      ...scored(2, { b: 4 }),
      ...scored(25, { a: 5 }),
      ...scored(30, { a: 6 }),
    ).results;
    expect(run.results.map((table) => table.map(label))).toEqual([
      ['b [0,10)=1', 'a [0,10)=2'],
      ['b [0,10)=5 late', 'a [0,10)=2'],
      ['b [0,10)=5 late', 'a [0,10)=2', 'a [10,20)=3'],
      ['a [10,20)=3', 'a [20,30)=5'],
    ]);
    expect(revised[1]).toBe(first[1]);
    expect(moved[0]).toBe(revised[0]);
  });

  it('emits for each result that comes asynchronously', () => {
    const results = resultsOf(scored(1, { a: 1, b: 2 }), sums());
    expect(drive(liveWindows({ keep: 10 })).send(...structuredClone(results)).results).toEqual([
      [results[0]],
      results,
    ]);
  });
});
