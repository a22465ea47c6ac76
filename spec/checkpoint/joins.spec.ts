import { connect, map, of } from 'rxjs';
import {
  agg,
  asOfJoin,
  assignWatermarks,
  evictors,
  intervalJoin,
  liveWindows,
  triggers,
  tumblingEventTime,
  WatermarkScheduler,
  windowJoin,
  windowTime,
} from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { KEYED, pairLabel, UNKEYED, type Join, type Operator } from '../joins/drive-join.js';
import { expectError, thrownBy } from '../support/drive.js';
import { assertSurvivesCuts, randomSteps, startProcess, type Pipeline, type Process } from './cut.js';

const summed = { ...KEYED.left, aggregate: { total: agg.sum('value'), count: agg.count() } };
const SUMS = { left: summed, right: summed };
const onLate = () => undefined;

/** Some keys are missing, and the right side knows its fields by other names. */
const prepare = map(({ key, ...event }: any) => ({
  ...event,
  key: key === 'c' ? null : key,
  odd: event.id % 2,
}));
const LISTS = { left: { time: 'time', key: ['key', 'odd'] }, right: { time: 'time', key: ['key', 'odd'] } };

function joined(join: Join, options: object): Pipeline {
  const shared = { ...KEYED, watermark: { outOfOrder: 4 }, onLate };
  return ({ source, other, clock, checkpoint }) =>
    source.pipe(
      prepare,
      join(other.pipe(prepare), { ...shared, ...options, clock, checkpoint: checkpoint.for('join') }),
    );
}

// prettier-ignore
const QUERIES: [string, Join, object][] = [
  ['an inner intervalJoin', intervalJoin, { between: [-5, 9] }],
  ['a full intervalJoin', intervalJoin, { between: [-2, 9], type: 'full' }],
  ['an intervalJoin that looks back', intervalJoin, { between: [-12, -3], type: 'left' }],
  ['an unkeyed intervalJoin', intervalJoin, { ...UNKEYED, between: [0, 4], type: 'right' }],
  ['an intervalJoin on lists of fields', intervalJoin, { ...LISTS, between: [-9, 9], type: 'full' }],
  ['an intervalJoin with partitions', intervalJoin, { between: [0, 9], type: 'left', watermark: { partitionBy: 'odd' } }],
  ['asOfJoin', asOfJoin, {}],
  ['asOfJoin with within', asOfJoin, { within: 9, type: 'left' }],
  ['asOfJoin on lists of fields', asOfJoin, { ...LISTS, type: 'left' }],
  ['a tumbling windowJoin', windowJoin, { size: 20, type: 'full' }],
  ['a windowJoin on lists of fields', windowJoin, { ...LISTS, size: 20, type: 'full' }],
  ['a hopping windowJoin', windowJoin, { ...SUMS, size: 30, slide: 10, allowedLateness: 8, emitFinal: true, type: 'full' }],
  ['a cumulating windowJoin', windowJoin, { ...SUMS, size: 30, step: 10, live: 5, markPartial: true }],
  ['a windowJoin with empty windows', windowJoin, { ...SUMS, size: 10, type: 'full', emitEmpty: { keys: 'seen' } }],
  ['a windowJoin with an evictor', windowJoin, { size: 20, type: 'full', evictor: evictors.count(2), trigger: triggers.count(2) }],
  ['a windowJoin on sessions', windowJoin, { ...SUMS, gap: 8, allowedLateness: 10, type: 'left' }],
  ['a windowJoin on sessions that end', windowJoin, { gap: 8, maxLength: 15, endWhen: ({ value }: any) => value === 0, type: 'full' }],
];

describe('A run that is cut and restored gives the same results', () => {
  const steps = randomSteps({ twoSources: true, waits: true });

  it.each(QUERIES)('for %s', (_name, join, options) => assertSurvivesCuts(joined(join, options), steps));

  it.each<[string, Join, object, unknown]>([
    ['intervalJoin', intervalJoin, { between: [0, 9], type: 'full' }, 'time'],
    ['asOfJoin', asOfJoin, { type: 'left' }, 'time'],
    ['windowJoin', windowJoin, { size: 5, type: 'full' }, windowTime],
  ])('for %s and a window behind it, on one scheduler', (_name, join, options, time) => {
    assertSurvivesCuts(({ source, other, checkpoint }) => {
      const scheduler = new WatermarkScheduler();
      const part = (name: string) => ({ scheduler, checkpoint: checkpoint.for(name) });
      const stamp = (name: string) => assignWatermarks<any>({ time: 'time', outOfOrder: 4, ...part(name) });
      return source.pipe(
        stamp('left'),
        join(other.pipe(stamp('right')), { ...KEYED, ...options, onLate, ...part('join') }),
        tumblingEventTime({ size: 20, time, aggregate: agg.count(), ...part('counts') } as any),
      );
    }, steps);
  });

  it('for a join of two streams of windows, and a table behind it', () => {
    const pipeline = ({ source, other, checkpoint }: Process) => {
      const sums = (size: number, name: string) =>
        tumblingEventTime<any, number>({
          size,
          time: 'time',
          aggregate: agg.count(),
          onLate,
          checkpoint: checkpoint.for(name),
        });
      const side = { time: windowTime, aggregate: agg.sum('value') };
      const options = { left: side, right: side, size: 20, type: 'full', checkpoint: checkpoint.for('join') };
      return source.pipe(
        sums(5, 'left'),
        (windowJoin as Join)(other.pipe(sums(10, 'right')), options),
        liveWindows({ keep: 60, checkpoint: checkpoint.for('table') }) as Operator,
      );
    };
    assertSurvivesCuts(pipeline, steps, { skipRestored: true });
  });

  it('for a self-join, whose sides hold the same objects', () => {
    assertSurvivesCuts(({ source, checkpoint }) => {
      const options = { ...KEYED, between: [1, 9], type: 'left', onLate, checkpoint: checkpoint.for('join') };
      return source.pipe(connect((shared) => shared.pipe((intervalJoin as Join)(shared, options))));
    });
  });
});

describe('A restored join', () => {
  const order = { event: { id: 0, key: 'a', time: 8 } };

  function savedAfter(pipeline: Pipeline, ...steps: Parameters<ReturnType<typeof startProcess>['play']>) {
    const process = startProcess(pipeline);
    process.play(...steps);
    return process.checkpoint.save();
  }

  it('still reports the order that was never paid, and does not count the time away as silence', () => {
    const pipeline = joined(intervalJoin, { between: [0, 100], type: 'left', watermark: { idleAfter: 10 } });
    const restored = startProcess(pipeline, savedAfter(pipeline, order), 1_000_000);
    expect(restored.play({ wait: 100 })).toEqual([]);
    expect(restored.play({ wait: 1 }).map(pairLabel)).toEqual(['a 8+- @108']);
  });

  it('goes on if one side had completed', () => {
    const pipeline: Pipeline = ({ source, checkpoint }) => {
      const options = { ...KEYED, onLate, checkpoint: checkpoint.for('join') };
      return source.pipe((asOfJoin as Join)(of({ key: 'a', time: 0 }), options));
    };
    const restored = startProcess(pipeline, savedAfter(pipeline, order));
    expect(restored.play({ event: { key: 'a', time: 9 } }).map(pairLabel)).toEqual(['a 8+0 @8']);
  });

  it('takes another spelling of its bounds, and another watermark', () => {
    const snapshot = savedAfter(joined(intervalJoin, { between: [0, 60_000] }), order);
    const restored = startProcess(
      joined(intervalJoin, { between: ['0s', '1m'], type: 'inner', watermark: {} }),
      snapshot,
    );
    expect(restored.play({ other: { id: 1, key: 'a', time: 11 } }).map(pairLabel)).toEqual(['a 8+11 @11']);
  });

  it.each<[Join, object, object, RegExp]>([
    [
      intervalJoin,
      { between: [0, 5] },
      { between: [0, 6] },
      /between was \[0 ms, 5 ms\] and is now \[0 ms, 6 ms\]/,
    ],
    [intervalJoin, { between: [0, 5] }, { type: 'left' }, /type was "inner" and is now "left"/],
    [asOfJoin, {}, { within: 5 }, /within was Infinity ms and is now 5 ms/],
    [asOfJoin, {}, { right: { time: 'time', key: 'id' } }, /right.key was "key" and is now "id"/],
    [windowJoin, { size: 10 }, { slide: 5 }, /slide was not set and is now 5 ms/],
    [windowJoin, { size: 10 }, { left: summed }, /left.aggregate was collect\(\) and is now/],
  ])('refuses a snapshot of another query (%$)', (join, options, change, message) => {
    const snapshot = savedAfter(joined(join, options), order);
    expectError(
      thrownBy(startProcess(joined(join, { ...options, ...change }), snapshot).take),
      'SNAPSHOT_MISMATCH',
      message,
    );
  });
});
