import {
  bufferCount,
  concat,
  filter,
  from,
  map,
  mergeAll,
  mergeMap,
  observeOn,
  Subject,
  VirtualTimeScheduler,
} from 'rxjs';
import { agg, assignWatermarks, hop, liveWindows, WatermarkScheduler, windowTime } from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { drive, expectError, label, resultsOf } from '../support/drive.js';
import { captureWarnings } from '../support/warnings.js';
import { lookUp, outerSum, promisesSettled, ranking, scored, sums, topN, upTo } from './rows.js';

const warnings = captureWarnings();
const missesC = (row: any) => row.key === 'c';

describe('a ranking', () => {
  it('is whole in a table although a cache miss held up one row', async () => {
    const run = drive(sums(), lookUp(missesC), topN(), liveWindows({ keep: 100 }));
    run.send(...scored(1, { a: 100, b: 50, c: 1 }), ...scored(10, { z: 0 }));
    await promisesSettled();
    expect(run.results.map((table) => table.map(ranking))).toEqual([['[0,10) a b'], ['[0,10) a b c late']]);
    expect(run.results.at(-1)[0].final).toBe(true);
    expect(warnings).toEqual([]);
  });

  it('is corrected by a straggler of the rows that completion flushed', async () => {
    const run = drive(sums(), lookUp(missesC), topN({ n: 2 }));
    run.send(...scored(1, { a: 100, b: 50, d: 2, c: 70 })).complete();
    await promisesSettled();
    expect([run.results.map(ranking), run.completed]).toEqual([['[0,10) a b', '[0,10) a c late'], true]);
  });

  it('ends whole for each window when rows come in batches', () => {
    const events = [...scored(1, { a: 4, b: 3, c: 2, d: 9 }), ...scored(11, { a: 1, b: 2, c: 3, d: 4 })];
    expect(resultsOf(events, sums(), bufferCount(3), mergeAll(), topN()).map(ranking)).toEqual([
      '[0,10) a b c',
      '[0,10) d a b late',
      '[10,20) b a',
      '[10,20) c b a late',
      '[10,20) d c b late',
    ]);
    expect(warnings).toEqual([]);
  });

  it('takes stored rows in another order', () => {
    const [a, b, c, d] = resultsOf([...scored(1, { a: 1, b: 2 }), ...scored(11, { c: 1, d: 2 })], sums());
    expect(resultsOf([a, c, b, d], topN()).map(ranking)).toEqual([
      '[0,10) a',
      '[0,10) b a late',
      '[10,20) d c',
    ]);
  });

  it('goes from stored rows to live ones with no correction', () => {
    const stored = resultsOf(scored(1, { a: 1, b: 2 }), sums());
    const run = drive((live) => concat(from(stored), live.pipe(sums())), topN());
    run.send(...scored(11, { c: 1 }), ...scored(20, { z: 0 }));
    expect([run.results.map(ranking), warnings]).toEqual([['[0,10) b a', '[10,20) c'], []]);
  });

  it('keeps a result that has overtaken an earlier one of its key', async () => {
    const run = drive(
      sums({ early: 'event' }),
      lookUp((row) => row.value === 9, mergeMap),
      topN(),
    );
    run.send(...scored(1, { b: 5, a: 9 }), ...scored(2, { a: -8 }), ...scored(10, { z: 0 }));
    await promisesSettled();
    expect(run.results.map(ranking).findLast((text) => text.startsWith('[0,10)'))).toBe('[0,10) b a');
  });

  it.each([
    [100, '[0,10) a c late', 0],
    [101, '[0,10) c', 1],
  ])('with %d windows finished since, gives %s', (windows, expected, warned) => {
    const held: any[] = [];
    const released = new Subject<any>();
    const hold = filter((row: any) => !missesC(row) || !held.push(row));
    const run = drive(
      sums(),
      hold,
      (rows) => from([rows, released]).pipe(mergeAll()),
      topN({ limits: { windows: 2 } }),
    );
    run.send(...scored(1, { a: 2, c: 1 }));
    for (const index of upTo(windows)) run.send(...scored(10 * index + 10, { a: 1 }));
    released.next(held[0]);
    expect([ranking(run.results.at(-1)), warnings.length]).toEqual([expected, warned]);
  });

  it('warns if delayed revisions sink more leaders than it has kept rows for', async () => {
    const scores = Object.fromEntries(upTo(30).map((index) => [`k${index}`, 100 - index]));
    const run = drive(
      sums({ allowedLateness: 5 }),
      lookUp((row) => row.timing === 'late'),
      topN({ n: 1 }),
    );
    run.send(...scored(1, scores), ...scored(10, { z: 0 }));
    run.send(...upTo(20).flatMap((index) => scored(2, { [`k${index}`]: -100 })), ...scored(15, { z: 0 }));
    await promisesSettled();
    expect(warnings).toEqual([expect.stringMatching(/^windowTopN .*may lack one/)]);
  });
});

describe.each([false, true])('an outer window (scheduler: %s)', (onScheduler) => {
  const events = upTo(50).map((index) => scored(10 * index, { a: 1, b: 1, c: 1 }));
  const start = (link: any, size: number) => {
    const [scheduler, onLate] = [new WatermarkScheduler(), vi.fn()];
    const shared = onScheduler ? { scheduler } : {};
    const input = assignWatermarks<any>({ time: 'time', scheduler });
    return { run: drive(input, sums(shared), link, outerSum({ size, onLate, ...shared })), onLate };
  };
  const total = (results: any[]) => results.reduce((sum, { value }) => sum + value, 0);

  it('loses one row, not one of every window, to a cache that always misses', async () => {
    const { run, onLate } = start(lookUp(missesC), 10);
    for (const window of events) {
      run.send(...window);
      await promisesSettled();
    }
    run.complete();
    await promisesSettled();
    expect([total(run.results), onLate.mock.calls.length]).toEqual([149, 1]);
  });

  it("loses at most one window's rows when concatMap holds up all the rest", async () => {
    const { run, onLate } = start(lookUp(missesC), 10);
    run.send(...events.flat()).complete();
    await promisesSettled();
    expect([total(run.results), onLate.mock.calls.length]).toEqual([149, 1]);
  });

  it('loses nothing if the first straggler finds its window still open', () => {
    const { run, onLate } = start((rows: any) => rows.pipe(bufferCount(2), mergeAll()), 30);
    run.send(...events.flat()).complete();
    expect([total(run.results), onLate.mock.calls.length]).toEqual([150, 0]);
  });
});

describe('a revised ranking before an outer window', () => {
  const rankings = (more?: object) => outerSum({ aggregate: agg.count(), ...more });

  it.each([
    ['as it is', () => map((row) => row)],
    ['rebuilt by map', () => map((row: any) => ({ ...row, window: { ...row.window } }))],
    ['by promise', () => lookUp(() => true)],
  ])('is reported as late and counted once, %s', async (_, link) => {
    const onLate = vi.fn();
    const run = drive(sums(), lookUp(missesC), topN(), link(), rankings({ onLate }));
    run.send(...scored(1, { a: 2, c: 1 }), ...scored(11, { a: 1 }));
    await promisesSettled();
    run.complete();
    await promisesSettled();
    expect(run.take()).toEqual(['[0,20)=2']);
    expect(onLate.mock.calls.map(([row]) => ranking(row))).toEqual(['[0,10) a c late']);
  });

  it('is warned of, with its cause, if there is no onLate', async () => {
    drive(sums(), lookUp(missesC), topN(), rankings()).send(
      ...scored(1, { a: 2, c: 1 }),
      ...scored(11, { a: 1 }),
    );
    await promisesSettled();
    expect(warnings).toEqual([expect.stringMatching(/^tumblingEventTime dropped .*held up .*concatMap/)]);
  });

  it("leaves the later windows' rankings in time when concatMap holds up all the rest", async () => {
    const events = upTo(5).flatMap((index) => scored(10 * index, { a: 1, b: 1, c: 1 }));
    const run = drive(sums(), lookUp(missesC), topN(), rankings({ onLate() {} }));
    run.send(...events).complete();
    await promisesSettled();
    expect(run.results.map(({ window }) => window.start)).toEqual([0, 20, 40]);
  });

  it('is not counted twice if only its rows are passed on', async () => {
    const onLate = vi.fn();
    const rows = mergeMap((result: any) => result.value);
    const run = drive(sums(), lookUp(missesC, mergeMap), topN({ n: 2 }), rows, outerSum({ onLate }));
    run.send(...scored(1, { a: 100, b: 50, c: 70 }), ...scored(11, { a: 1 }));
    await promisesSettled();
    expect([run.complete().take(), onLate.mock.calls.map(([row]) => row.key)]).toEqual([
      ['[0,20)=151'],
      ['a', 'c'],
    ]);
  });

  it('is still an error if a late event revised it', () => {
    const run = drive(sums({ allowedLateness: 5 }), topN(), rankings());
    run.send(...[1, 10, 2].flatMap((time) => scored(time, { a: 1 })));
    expectError(run.error, 'PROVISIONAL_RESULT', /late/);
  });
});

it('an outer window behind a filter still tells a ranking of the time that has passed', () => {
  const scheduler = new WatermarkScheduler();
  const branch = (key: string) => (events: any) =>
    events.pipe(
      sums({ scheduler }),
      filter((row: any) => row.key === key),
      outerSum({ key: 'key' }),
    );
  const run = drive((events) => from([branch('a')(events), branch('b')(events)]).pipe(mergeAll()), topN());
  run.send(...scored(1, { a: 1, b: 2 }), ...scored(21, { a: 1 }));
  scheduler.advanceTo(20);
  scheduler.advanceTo(40);
  expect(run.results.map((result) => [ranking(result), result.final])).toEqual([
    ['[0,20) b a', true],
    ['[20,40) a', true],
  ]);
});

it('an outer hop warns of a straggler that only its later windows take', async () => {
  const outer = hop<any, number>({ size: 20, slide: 10, time: windowTime, aggregate: agg.count() });
  const run = drive(sums(), lookUp(missesC), outer).send(
    ...scored(1, { a: 1, c: 1 }),
    ...scored(11, { a: 1 }),
  );
  await promisesSettled();
  expect(run.complete().take()).toEqual(['[-10,10)=1', '[0,20)=3', '[10,30)=1']);
  expect(warnings).toEqual([expect.stringMatching(/^hop closed a window before all/)]);
});

it('a table behind observeOn has every row', () => {
  const later = new VirtualTimeScheduler();
  const run = drive(sums(), observeOn(later), liveWindows({ keep: 100 }));
  run.send(...scored(1, { a: 1, b: 2 })).complete();
  later.flush();
  expect(run.results.at(-1).map(label)).toEqual(['a [0,10)=1', 'b [0,10)=2']);
});
