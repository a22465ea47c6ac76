import { defer, finalize, map, retry, share, Subject, take } from 'rxjs';
import {
  agg,
  assignWatermarks,
  deduplicate,
  liveWindows,
  orderByEventTime,
  tumblingEventTime,
  WatermarkScheduler,
} from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { drive, expectError, label, thrownBy } from '../support/drive.js';
import { sums, topN } from './rows.js';

describe.each([
  ['a window', () => [sums()]],
  ['a ranking and a table', () => [sums(), topN(), liveWindows({ keep: 10 })]],
  ['an input', () => [assignWatermarks<any>({ time: 'time', scheduler: new WatermarkScheduler() })]],
  ['orderByEventTime', () => [orderByEventTime<any>({ time: 'time' })]],
  ['deduplicate', () => [deduplicate<any>({ by: 'time', within: 10, time: 'time' })]],
] as [string, () => any[]][])('behind %s', (_, operators) => {
  function end(how: 'error' | 'complete', throws: boolean, piped: any[]) {
    const heard: string[] = [];
    const source = new Subject<any>();
    const teardown = finalize(() => {
      heard.push('teardown');
      if (throws) throw new Error('finalize failed');
    });
    (source as any).pipe(teardown, ...piped).subscribe({
      error: (error: unknown) => heard.push(String(error)),
      complete: () => heard.push('complete'),
    });
    try {
      source[how as 'error']('boom');
    } catch (error) {
      heard.push(`threw ${/finalize failed/.test(String(error))}`);
    }
    return heard;
  }

  it.each([
    ['error', false, ['boom', 'teardown']],
    ['error', true, ['boom', 'teardown', 'threw true']],
    ['complete', false, ['complete', 'teardown']],
    ['complete', true, ['complete', 'teardown', 'threw true']],
  ] as const)(
    'the %s is heard before the teardown, as behind map (finalize throws: %s)',
    (how, throws, expected) => {
      expect(end(how, throws, [map((value) => value)])).toEqual(expected);
      expect(end(how, throws, operators())).toEqual(expected);
    },
  );
});

it("an operator's own error is heard before its source is torn down", () => {
  const heard: string[] = [];
  const source = new Subject<any>();
  source
    .pipe(
      finalize(() => heard.push('teardown')),
      sums(),
    )
    .subscribe({ error: ({ code }) => heard.push(code) });
  source.next({ time: NaN });
  expect([heard, source.observed]).toEqual([['INVALID_TIMESTAMP', 'teardown'], false]);
});

it("a retry after a window's own error starts its scheduler afresh, behind share too", () => {
  const scheduler = new WatermarkScheduler();
  const sources: Subject<any>[] = [];
  const run = drive(
    () => defer(() => sources[sources.push(new Subject()) - 1]),
    assignWatermarks<any>({ time: 'time', scheduler }),
    sums({ scheduler }),
    share(),
    retry(1),
  );
  sources[0].next({ key: 'a', time: 50, score: 1 });
  sources[0].next({ key: 'a', time: 51, score: 'none' });
  for (const time of [3, 12]) sources[1].next({ key: 'a', time, score: 1 });
  expect(run.take()).toEqual(['a [0,10)=1']);
});

describe('a source that is not of RxJS', () => {
  const counts = tumblingEventTime<any, number>({ size: 10, time: 'time', aggregate: agg.count() });

  it("may call its observer without this, and be stopped by a signal, as a browser's Observable", () => {
    const aborted = vi.fn();
    const source = {
      subscribe({ next }: any, { signal }: any) {
        signal.addEventListener('abort', aborted);
        for (let time = 0; !signal.aborted; time += 5) next({ time });
      },
    };
    const run = drive(() => counts(source as any), take(1));
    expect([run.results.map(label), aborted.mock.calls.length]).toEqual([['[0,10)=2'], 1]);
  });

  it('is refused by name if it is no source at all', () => {
    expectError(
      thrownBy(() => counts(5 as any)),
      'INVALID_OPTION',
      /^tumblingEventTime: its source must be an observable/,
    );
  });
});
