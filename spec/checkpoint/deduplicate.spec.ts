import { merge, Subject } from 'rxjs';
import { agg, deduplicate, tumblingEventTime } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { expectError, thrownBy } from '../support/drive.js';
import { assertSurvivesCuts, expectSameWhenCut, randomSteps, startProcess, type Pipeline } from './cut.js';

/** Emits the duplicates and the late events too, so that a restart must not turn one into the other. */
const deduplicating =
  (options: object = {}): Pipeline =>
  ({ source, clock, checkpoint }) => {
    const dropped = new Subject();
    const passed = source.pipe(
      deduplicate<any>({
        by: 'key',
        time: 'time',
        within: 8,
        onDuplicate: (duplicate) => dropped.next({ duplicate }),
        onLate: (late, lateness) => dropped.next({ late, ...lateness }),
        clock,
        checkpoint: checkpoint.for('ids'),
        ...options,
      }),
    );
    return merge(dropped, passed);
  };

function snapshotAfter(pipeline: Pipeline, ...events: unknown[]): string {
  const process = startProcess(pipeline);
  process.play(...events.map((event) => ({ event })));
  return process.checkpoint.save();
}

describe('deduplicate goes on after a cut', () => {
  it.each<[string, object]>([
    ['by a field', {}],
    ['by a list of fields', { by: ['key', 'value'], within: 30 }],
    ['by a function that gives a date', { by: ({ value }: any) => new Date(value) }],
    ['by a function that gives an array', { by: ({ key, value }: any) => [key, value > 0] }],
    ['when it never forgets', { within: Infinity }],
    ['with a watermark for each partition', { watermark: { outOfOrder: 2, partitionBy: 'key' } }],
  ])('%s', (_, options) => assertSurvivesCuts(deduplicating(options), randomSteps({ waits: true })));

  it.each<[string, object]>([
    ['by', { by: 'id' }],
    ['within', { within: 9 }],
  ])('but not with another %s', (_, change) => {
    const snapshot = snapshotAfter(deduplicating(), { key: 'a', id: 1, time: 1 });
    const error = thrownBy(() => startProcess(deduplicating(change), snapshot).take());
    expectError(error, 'SNAPSHOT_MISMATCH', new RegExp(`${Object.keys(change)} was .* and is now`));
  });

  it('and counts the restored keys towards its limit', () => {
    const snapshot = snapshotAfter(deduplicating(), { key: 'a', time: 1 }, { key: 'b', time: 1 });
    const error = thrownBy(() => startProcess(deduplicating({ limits: { windows: 1 } }), snapshot).take());
    expectError(error, 'LIMIT_EXCEEDED', /^deduplicate: limits.windows/);
  });
});

describe('a feed of digits that were taken as counts', () => {
  const steps = ['202506031399', '202506031407'].map((time, key) => ({ event: { key, time } }));
  const counting: Pipeline = ({ source, checkpoint }) =>
    source.pipe(
      tumblingEventTime<any, number>({
        size: 1000,
        time: 'time',
        aggregate: agg.count(),
        checkpoint: checkpoint.for('count'),
      }),
    );

  it('is still read that way after a cut', () => {
    expect(expectSameWhenCut(deduplicating(), steps, [1])).toHaveLength(2);
    expect(expectSameWhenCut(counting, steps, [1])).toMatchObject([{ value: 2 }]);
  });
});
