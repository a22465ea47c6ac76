// Checkpoints of the operators that hold events themselves: rolling, sessions that end, and sliding count windows.
import { merge, Subject } from 'rxjs';
import {
  agg,
  assignWatermarks,
  countWindow,
  evictors,
  rolling,
  rollup,
  session,
  sessionProcessingTime,
  triggers,
  tumblingEventTime,
  WatermarkScheduler,
  type ProcessContext,
} from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { expectError, thrownBy } from '../support/drive.js';
import { streams, withoutMerge } from '../support/event-streams.js';
import { assertSurvivesCuts, expectSameWhenCut, randomSteps, startProcess, type Pipeline } from './cut.js';

type Make = (options: any) => any;

/** Sums of fractions show any change in the order of additions. */
const aggregate = {
  total: agg.sum<any>(({ id }) => 1 / (id + 3)),
  spread: agg.variance<any>('value'),
  distinct: agg.countDistinct<any>('value'),
  ids: agg.collect<any, 'id'>('id'),
};

/** The results of one keyed operator, among the events that it finds late. */
const pipelineOf =
  (make: Make, options: object): Pipeline =>
  ({ source, clock, checkpoint }) => {
    const late = new Subject();
    const onLate = 'time' in options ? (...call: unknown[]) => late.next(call) : undefined;
    const operator = make({
      key: 'key',
      aggregate,
      onLate,
      ...options,
      clock,
      checkpoint: checkpoint.for('it'),
    });
    return merge(late, source.pipe(operator));
  };

/** Long runs of one key, which fill a frame, and then short ones in which the clock moves too. */
function survives(make: Make, options: object) {
  const longRuns = streams.map((events) => events.map((event) => ({ event })));
  assertSurvivesCuts(pipelineOf(make, options), longRuns, { numRuns: 8 });
  assertSurvivesCuts(pipelineOf(make, options), randomSteps({ waits: true }), { numRuns: 10 });
}

const EVENT_TIME = { time: 'time', watermark: { outOfOrder: 4, idleAfter: 1000 } };
const isLast = ({ value }: { value: number }) => value === 9;

function countFirings(value: unknown, { windowState }: ProcessContext<unknown>) {
  const firings = ((windowState.get('firings') as number | undefined) ?? 0) + 1;
  windowState.set('firings', firings);
  return { value, firings };
}

describe('A run that is cut and restored gives the results of one that is not', () => {
  it.each([
    ['a range of 0', { range: 0 }],
    ['a range', { range: 40 }],
    ['rows', { rows: 20 }],
    ['a range without a bound', { range: Infinity }],
    ['rows without a bound', { rows: Infinity }],
    ['grouping sets', { range: 30, key: rollup('key') }],
    ['an aggregator without merge', { rows: 20, aggregate: withoutMerge }],
  ])('for rolling with %s', (_, options) => survives(rolling, { ...EVENT_TIME, ...options }));

  it('for rolling before a window, on a scheduler', () => {
    assertSurvivesCuts(({ source, clock, checkpoint }) => {
      const shared = { time: 'time', scheduler: new WatermarkScheduler(), clock } as const;
      return source.pipe(
        assignWatermarks({ ...shared, outOfOrder: 12, checkpoint: checkpoint.for('input') }),
        rolling({ ...shared, range: 20, aggregate: agg.count(), checkpoint: checkpoint.for('rolling') }),
        tumblingEventTime({
          ...shared,
          size: 10,
          aggregate: agg.collect('value'),
          checkpoint: checkpoint.for('tens'),
        }),
      );
    });
  });

  it.each([
    ['maxLength', { maxLength: 15 }],
    ['a maxLength without a bound', { maxLength: Infinity }],
    ['endWhen', { endWhen: isLast }],
    ['both, and grouping sets', { maxLength: 15, endWhen: isLast, key: rollup('key') }],
    ['a trigger', { endWhen: isLast, trigger: triggers.count(2), emitFinal: true, process: countFirings }],
    ['an evictor', { maxLength: 15, evictor: evictors.count(2) }],
  ])('for sessions with %s', (_, options) => survives(session, { gap: 8, ...EVENT_TIME, ...options }));

  it('for sessions that end, on processing time', () => {
    survives(sessionProcessingTime, { gap: 8, maxLength: 15, endWhen: isLast });
  });

  it.each([
    ['a slide of 1', { size: 20, slide: 1 }],
    ['a remainder, on event time', { size: 20, slide: 3, ...EVENT_TIME, emitFinal: true }],
    ['gaps between its windows', { size: 2, slide: 5 }],
    ['early and process', { size: 20, slide: 4, early: 7, process: countFirings }],
  ])('for a count window with %s', (_, options) => survives(countWindow, options));
});

it('a session that was ended before the cut does not grow after it', () => {
  const steps = [5, 5, 6].map((time, id) => ({ event: { id, time, value: id === 0 ? 9 : 1, key: 'a' } }));
  const pipeline = pipelineOf(session, { gap: 30, endWhen: isLast, time: 'time', aggregate: agg.count() });
  expect(expectSameWhenCut(pipeline, steps, [1]).map(({ window, value }) => [window, value])).toEqual([
    [{ start: 5, end: 6 }, 2],
    [{ start: 6, end: 36 }, 1],
  ]);
});

it('a restored rolling releases its waiting event when the source stays quiet', () => {
  const pipeline = pipelineOf(rolling, { range: 5, ...EVENT_TIME, aggregate: agg.count() });
  const before = startProcess(pipeline);
  expect(before.play({ event: { time: 1 } })).toEqual([]);
  const after = startProcess(pipeline, before.checkpoint.save(), 50_000);
  expect(after.play({ wait: 1100 })).toEqual([{ key: undefined, time: 1, event: { time: 1 }, value: 1 }]);
});

it.each([
  [{ range: '2s' }, /range was .*1000 ms.* and is now .*2000 ms/],
  [{ range: undefined, rows: 3 }, /rows was not set and is now 3/],
  [{ key: 'shop' }, /key was "key" and is now "shop"/],
  [{ aggregate: agg.count() }, /aggregate was .* and is now count\(\)/],
])('a snapshot of rolling is refused after a change to %o', (change, message) => {
  const options = { range: '1s', time: 'time' };
  const snapshot = startProcess(pipelineOf(rolling, options)).checkpoint.save();
  const changed = startProcess(pipelineOf(rolling, { ...options, ...change }), snapshot);
  expectError(thrownBy(changed.take), 'SNAPSHOT_MISMATCH', message);
});
