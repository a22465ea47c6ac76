import { filter, map, merge, retry, Subject, switchMap } from 'rxjs';
import {
  agg,
  assignWatermarks,
  hop,
  liveWindows,
  orderByEventTime,
  session,
  tumblingEventTime,
  WatermarkScheduler,
  windowTime,
} from 'rxjs-event-time';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import { describe, expect, it } from 'vitest';
import { scored, sums, topN, upTo } from '../pipelines/rows.js';
import { drive, label } from '../support/drive.js';
import { captureWarnings } from '../support/warnings.js';
import {
  assertSurvivesCuts,
  expectSameWhenCut,
  randomSteps,
  startProcess,
  type Pipeline,
  type Process,
} from './cut.js';

const warnings = captureWarnings();
const onLate = () => undefined;
const common = ({ clock, checkpoint }: Process, name = 'inner'): any => ({
  time: 'time',
  key: 'key',
  aggregate: agg.sum<any>('value'),
  onLate,
  clock,
  checkpoint: checkpoint.for(name),
});
const ranked = ({ checkpoint }: Process, more?: object) =>
  topN({ n: 2, checkpoint: checkpoint.for('ranking'), ...more });
const table = ({ checkpoint }: Process) => liveWindows({ keep: 30, checkpoint: checkpoint.for('table') });
const outer = (process: Process, more?: object) =>
  tumblingEventTime<any>({
    ...common(process, 'outer'),
    size: 20,
    time: windowTime,
    key: undefined,
    ...more,
  });
const onTime = filter((row: any) => row.timing === 'onTime');

describe.each([
  [
    'tumbling with lateness',
    (p: Process) => tumblingEventTime({ ...common(p), size: 10, allowedLateness: 8 }),
  ],
  [
    'a live hop',
    (p: Process) =>
      hop({ ...common(p), size: 15, slide: 5, live: 4, watermark: { outOfOrder: 3, idleAfter: 1000 } }),
  ],
  [
    'early sessions',
    (p: Process) => session({ ...common(p), gap: 4, early: 'event', watermark: { outOfOrder: 6 } }),
  ],
] as [string, (process: Process) => any][])('behind %s', (_, inner) => {
  const steps = randomSteps({ waits: true });

  it('a ranking survives any cut, with partitions and a filter too', () => {
    assertSurvivesCuts((p) => p.source.pipe(inner(p), ranked(p)), steps);
    const partitioned = { partitionBy: (row: any) => row.value > 3, ties: 'rank' };
    assertSurvivesCuts(
      (p) =>
        p.source.pipe(
          inner(p),
          filter((row: any) => row.key !== 'c'),
          ranked(p, partitioned),
        ),
      steps,
    );
  });

  it('a table survives any cut, of rankings too', () => {
    assertSurvivesCuts((p) => p.source.pipe(inner(p), table(p)), steps, { skipRestored: true });
    assertSurvivesCuts((p) => p.source.pipe(inner(p), ranked(p), table(p)), steps, { skipRestored: true });
  });

  it('an outer window survives any cut', () => {
    assertSurvivesCuts((p) => p.source.pipe(inner(p), onTime, outer(p)), steps);
    assertSurvivesCuts(
      (p) => p.source.pipe(inner(p), ranked(p), onTime, outer(p, { aggregate: agg.count() })),
      steps,
    );
  });
});

it('followers of two producers survive any cut', () => {
  const both = (p: Process) =>
    merge(
      p.source.pipe(tumblingEventTime({ ...common(p, 'left'), size: 10 })),
      p.other.pipe(tumblingEventTime({ ...common(p, 'right'), size: 10 })),
    );
  assertSurvivesCuts((p) => both(p).pipe(outer(p)), randomSteps({ twoSources: true }));
  assertSurvivesCuts((p) => both(p).pipe(ranked(p)), randomSteps({ twoSources: true }));
});

it('followers of stored rows survive any cut', () => {
  const asRow = map(({ time, key, value }: any) => {
    const start = Math.floor(time / 10) * 10;
    return { window: { start, end: start + 10 }, key, value, timing: 'onTime', final: true };
  });
  assertSurvivesCuts((p) => p.source.pipe(asRow, ranked(p, { partitionBy: (row: any) => row.key === 'a' })));
  assertSurvivesCuts((p) => p.source.pipe(asRow, outer(p, { watermark: { outOfOrder: 10 } })));
});

describe('on a scheduler', () => {
  const input = ({ clock, checkpoint }: Process, scheduler: WatermarkScheduler, name: string) =>
    assignWatermarks<any>({
      time: 'time',
      outOfOrder: 4,
      scheduler,
      clock,
      checkpoint: checkpoint.for(name),
    });

  it('two inputs, an ordering, a window and an outer one survive any cut', () => {
    const pipeline: Pipeline = (p) => {
      const scheduler = new WatermarkScheduler();
      return merge(p.source.pipe(input(p, scheduler, 'a')), p.other.pipe(input(p, scheduler, 'b'))).pipe(
        orderByEventTime<any>({ time: 'time', scheduler, onLate, checkpoint: p.checkpoint.for('order') }),
        tumblingEventTime({ ...common(p), size: 5, scheduler, aggregate: agg.collect<any, any>('id') }),
        outer(p, { scheduler, aggregate: undefined }),
      );
    };
    assertSurvivesCuts(pipeline, randomSteps({ twoSources: true }), { numRuns: 60 });
  });

  it('a watermark that advanceTo carried past its input comes back', () => {
    let scheduler!: WatermarkScheduler;
    const pipeline: Pipeline = (p) => p.source.pipe(input(p, (scheduler = new WatermarkScheduler()), 'a'));
    const first = startProcess(pipeline);
    first.play({ event: { time: 10 } });
    scheduler.advanceTo(50);
    startProcess(pipeline, first.checkpoint.save());
    expect(scheduler.watermark).toBe(50);
  });
});

it('orderByEventTime survives any cut, with ties in arrival order', () => {
  const pipeline: Pipeline = ({ source, checkpoint }) =>
    source.pipe(
      orderByEventTime<any>({
        time: 'time',
        watermark: { outOfOrder: 8 },
        onLate,
        checkpoint: checkpoint.for('order'),
      }),
    );
  assertSurvivesCuts(pipeline);
  const ties = upTo(20).map((id) => ({ event: { id, time: id % 2 } }));
  expect(
    expectSameWhenCut(pipeline, ties, [15])
      .map(({ id }) => id)
      .slice(0, 10),
  ).toEqual(upTo(10).map((id) => 2 * id));
});

describe('a restored table', () => {
  const pipeline = (checkpoint: Checkpoint, size = 100) => [
    sums({ size, live: 'event', checkpoint: checkpoint.for('sums') }),
    liveWindows({ keep: 50, checkpoint: checkpoint.for('table') }),
  ];
  function saved() {
    const checkpoint = new Checkpoint();
    drive(...pipeline(checkpoint)).send(...scored(1, { a: 1, b: 2 }));
    return checkpoint.save();
  }

  it('is emitted at once, and keeps its open rows', () => {
    const run = drive(...pipeline(new Checkpoint(saved()))).send(...scored(2, { a: 4 }));
    expect(run.results.map((rows) => rows.map(label))).toEqual([
      ['a [0,100)=1 early', 'b [0,100)=2 early'],
      ['a [0,100)=5 early', 'b [0,100)=2 early'],
    ]);
  });

  it('is emitted at once even if it is empty', () => {
    const checkpoint = new Checkpoint();
    drive(...pipeline(checkpoint));
    expect(drive(...pipeline(new Checkpoint(checkpoint.save()))).results).toEqual([[]]);
  });

  it('is missed with a warning further down, too', () => {
    const outerWindow = tumblingEventTime<any>({ size: 1000, time: windowTime });
    drive(pipeline(new Checkpoint(saved()))[0], onTime, outerWindow, liveWindows({ keep: 50 }));
    expect(warnings).toEqual([expect.stringMatching(/^liveWindows has no checkpoint/)]);
  });

  it('drops the open rows of a producer whose part was discarded', () => {
    const run = drive(...pipeline(new Checkpoint(saved(), { onDiscard() {} }), 10)).send(
      ...scored(2, { a: 4 }),
    );
    expect(run.results.at(-1).map(label)).toEqual(['a [0,10)=4 early']);
  });

  it.each([
    ['liveWindows', () => liveWindows({ keep: 50 })],
    ['windowTopN', topN],
  ] as [string, () => any][])('is missed with a warning by %s without a checkpoint', (name, follower) => {
    drive(pipeline(new Checkpoint())[0], follower()).send(...scored(2, { a: 4 }));
    expect(warnings).toEqual([]);
    drive(pipeline(new Checkpoint(saved()))[0], follower()).send(...scored(2, { a: 4 }));
    expect(warnings).toEqual([
      expect.stringMatching(new RegExp(`^${name} has no checkpoint.*checkpoint.for`)),
    ]);
  });
});

it('a restored ranking drops the early rows of a producer whose part was discarded, and so does its table', () => {
  const pipeline = (checkpoint: Checkpoint, offset: number) => [
    sums({
      size: 10,
      offset,
      live: 'event',
      watermark: { outOfOrder: 10 },
      checkpoint: checkpoint.for('sums'),
    }),
    topN({ checkpoint: checkpoint.for('ranking') }),
    liveWindows({ keep: 50, checkpoint: checkpoint.for('table') }),
  ];
  const first = new Checkpoint();
  drive(...pipeline(first, 0)).send(...scored(1, { a: 5, b: 7 }), ...scored(10, { a: 1 }));
  // An offset of one size moves no boundary, but is a changed option.
  const run = drive(...pipeline(new Checkpoint(first.save(), { onDiscard() {} }), 10));
  const [table] = run
    .send(...scored(3, { c: 1 }))
    .complete()
    .results.slice(-1);
  expect(table.map(({ value }: any) => value.map(label))).toEqual([['c [0,10)=1']]);
});

describe('when a window operator goes back to the snapshot', () => {
  function failAfterSave(arrange: (checkpoint: Checkpoint) => any[]) {
    const checkpoint = new Checkpoint();
    let connection!: Subject<unknown>;
    const connect = switchMap(() => (connection = new Subject()));
    const run = drive(connect, ...arrange(checkpoint)).send('connect');
    for (const event of [...scored(1, { a: 1 }), ...scored(12, { a: 1 })]) connection.next(event);
    checkpoint.save();
    connection.error(new Error('disconnected'));
    run.send('connect');
    for (const event of scored(25, { a: 1 })) connection.next(event);
    expect(run.error).toBeUndefined();
  }
  const inner = (checkpoint: Checkpoint) => sums({ size: 10, checkpoint: checkpoint.for('sums') });

  describe.each<[string, (checkpoint: any) => any]>([
    ['liveWindows', (checkpoint) => liveWindows({ keep: 50, checkpoint })],
    ['windowTopN', (checkpoint) => topN({ checkpoint })],
    ['tumblingEventTime', (checkpoint) => tumblingEventTime({ size: 100, time: windowTime, checkpoint })],
  ])('%s', (name, follower) => {
    it('warns if it stays behind', () => {
      failAfterSave((checkpoint) => [inner(checkpoint), retry(1), follower(checkpoint.for('follower'))]);
      expect(warnings).toEqual([expect.stringMatching(new RegExp(`^${name} stayed subscribed.*retry`))]);
    });

    it('says nothing if it goes back too', () => {
      failAfterSave((checkpoint) => [inner(checkpoint), follower(checkpoint.for('follower')), retry(1)]);
      expect(warnings).toEqual([]);
    });
  });
});

it('a ranking with another n is a mismatch', () => {
  const checkpoint = new Checkpoint();
  const run = drive(topN({ checkpoint: checkpoint.for('ranking') }));
  checkpoint.save();
  run.subscription.unsubscribe();
  expect(drive(topN({ n: 1, checkpoint: checkpoint.for('ranking') })).error).toMatchObject({
    code: 'SNAPSHOT_MISMATCH',
    message: expect.stringContaining('n was 3 and is now 1'),
  });
});
