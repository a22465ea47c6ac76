import { NEVER } from 'rxjs';
import {
  agg,
  evictors,
  liveWindows,
  triggers,
  tumblingEventTime,
  windowJoin,
  windowTime,
  windowTopN,
} from 'rxjs-event-time';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { expectError, STORES, thrownBy } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';
import { driveJoin, KEYED, UNKEYED, type Operator } from './drive-join.js';

const counting = { time: 'time', key: 'key', aggregate: agg.count() };
const COUNTS = { left: counting, right: counting };
const counts = (left: number, right: number) => JSON.stringify({ left, right });

afterEach(() => void vi.restoreAllMocks());

describe.each(STORES)('windowJoin on $store', ({ extra }) => {
  const start = (options: object, ...behind: Operator[]) =>
    driveJoin(windowJoin, { ...COUNTS, size: 10, ...extra, ...options }, ...behind);

  it('gives each side its own aggregate, and that of nothing to a side without events', () => {
    const right = { ...counting, aggregate: { total: agg.sum('value'), most: agg.max('value') } };
    const run = start({ right, type: 'left' }).left('a@1', 'b@2').right({ key: 'a', time: 3, value: 7 });
    expect(run.completeBoth().results.map(({ value }) => value)).toEqual([
      { left: 1, right: { total: 7, most: 7 } },
      { left: 1, right: { total: 0, most: undefined } },
    ]);
  });

  it('asks whether a side had events, not what its aggregate made of them', () => {
    const right = { ...counting, aggregate: agg.where(() => false, agg.count()) };
    expect(start({ right }).left('a@1').right('a@2').completeBoth().take()).toEqual([
      `a [0,10)=${counts(1, 0)}`,
    ]);
  });

  it('works with an aggregator that has no merge', () => {
    const aggregate = { create: () => 0, add: (n: number) => n + 1, result: (n: number) => n };
    const run = start({ slide: 5, right: { ...counting, aggregate } })
      .left('a@6')
      .right('a@2', 'a@7');
    expect(run.completeBoth().take()).toEqual([`a [0,10)=${counts(1, 2)}`, `a [5,15)=${counts(1, 1)}`]);
  });

  it('keeps the events of the two sides apart if they have no key', () => {
    const run = start({ type: 'full' }).left({ key: null, time: 1 }).right({ key: null, time: 2 });
    expect(run.completeBoth().take()).toEqual([`null [0,10)=${counts(1, 0)}`, `null [0,10)=${counts(0, 1)}`]);
  });

  it('emits a first result late if a late event brings the missing side', () => {
    const run = start({ allowedLateness: 10 }).left('a@1', 'b@12').right('c@12');
    expect(run.take()).toEqual([]);
    expect(run.right('a@3').take()).toEqual([`a [0,10)=${counts(1, 1)} late`]);
  });

  it('repeats as final only what it has emitted', () => {
    const run = start({ allowedLateness: 5, emitFinal: true })
      .left('a@1', 'b@2', 'c@12')
      .right('a@3', 'd@12');
    run.left('c@40').right('d@40');
    expect(run.results.map(({ key, timing, final }) => [key, timing, final])).toEqual([
      ['a', 'onTime', false],
      ['a', 'late', true],
    ]);
  });

  it.each(['early', 'live'])('shows running values with %s, once both sides have events', (option) => {
    const clock = new ManualClock();
    const run = start({ [option]: 100, clock })
      .left('a@1', 'b@1')
      .right('a@2');
    clock.advanceTo(100);
    expect(run.take()).toEqual([`a [0,10)=${counts(1, 1)} early`]);
  });

  it('marks the windows at the edges as partial', () => {
    const run = start({ markPartial: true }).left('a@7', 'a@12', 'a@21').right('a@8', 'a@13', 'a@22');
    expect(run.completeBoth().results.map(({ partial }) => partial)).toEqual([true, undefined, true]);
  });

  it('fills in empty windows in a full join', () => {
    const run = start({ type: 'full', emitEmpty: { keys: ['a'] } })
      .left('a@1')
      .right('a@21');
    expect(run.completeBoth().take()).toEqual([
      `a [0,10)=${counts(1, 0)}`,
      `a [10,20)=${counts(0, 0)}`,
      `a [20,30)=${counts(0, 1)}`,
    ]);
  });

  it('calls process only for the windows that give a result', () => {
    const process = vi.fn(({ left, right }, { key }) => `${key}: ${right / left}`);
    const run = start({ process }).left('a@1', 'a@2', 'b@2').right('a@3').completeBoth();
    expect([run.results.map(({ value }) => value), process.mock.calls.length]).toEqual([['a: 0.5'], 1]);
  });

  it("gives a value that its own side's aggregator refuses to onInvalid", () => {
    const onInvalid = vi.fn();
    const right = { ...counting, aggregate: agg.sum('value') };
    const event = (value: unknown) => ({ key: 'a', time: 1, value });
    const run = start({ right, onInvalid }).left(event('x')).right(event(2), event('y'), event(4));
    expect(run.completeBoth().take()).toEqual([`a [0,10)=${counts(1, 6)}`]);
    expect(onInvalid.mock.calls).toEqual([[event('y'), expect.objectContaining({ code: 'INVALID_VALUE' })]]);
  });

  it('is ranked and tabled in the step that closes its window', () => {
    const ranked = start(
      {},
      windowTopN({ n: 1, by: ({ value }: any) => value.right }),
      liveWindows({ keep: 100 }),
    );
    ranked.left('a@1', 'b@1', 'c@10').right('a@1', 'b@2', 'b@3', 'c@10');
    expect(ranked.results).toMatchObject([[{ value: [{ key: 'b', rank: 1 }], final: true }]]);
  });

  it('closes an outer window in the same step', () => {
    const run = start(
      {},
      tumblingEventTime({ size: 20, time: windowTime, aggregate: agg.count() }) as Operator,
    );
    expect(run.left('a@1', 'a@11', 'b@20').right('a@2', 'a@12', 'c@20').take()).toEqual(['[0,20)=2']);
  });
});

describe('windowJoin', () => {
  const start = (options: object) => driveJoin(windowJoin, { ...COUNTS, ...options });

  it('shows a trigger the bare events of both sides', () => {
    const trigger = triggers.delta(5, (a: any, b: any) => b.time - a.time);
    expect(start({ size: 100, trigger }).left('a@1').right('a@3', 'a@9').take()).toEqual([
      `a [0,100)=${counts(1, 2)} early`,
    ]);
  });

  it('shows an evictor the bare events of both sides', () => {
    const evictor = { before: (all: any[]) => all.filter(({ event }) => event.time % 2) };
    const feed = (run: ReturnType<typeof start>) => run.left('a@1', 'a@2').right('a@3', 'a@5').completeBoth();
    expect(feed(start({ size: 10, evictor })).take()).toEqual([`a [0,10)=${counts(1, 2)}`]);
    expect(feed(start({ size: 10, evictor: evictors.count(2) })).take()).toEqual([]);
  });

  it('fails if an evictor returns an event whose side cannot be told', () => {
    const evictor = { before: (all: any[]) => all.map(({ event, time }) => ({ event, time })) };
    const run = start({ size: 10, evictor }).left('a@1').completeBoth();
    expectError(
      run.error,
      'INVALID_VALUE',
      /evictor: an event to keep must be one of the objects it was given/,
    );
  });

  it('lets events of either side bridge a session, with a gap of their own', () => {
    const gap = ({ time }: any) => (time === 4 ? 10 : 3);
    const run = start({ gap }).left('a@1', 'a@14', 'a@30').right('a@4');
    expect(run.completeBoth().take()).toEqual([`a [1,17)=${counts(2, 1)}`]);
  });

  it('names in replaces only the sessions that it has emitted', () => {
    const run = start({ gap: 3, allowedLateness: 50 }).left('a@1', 'a@7', 'b@20').right('a@1', 'b@21');
    expect(run.take()).toEqual([`a [1,4)=${counts(1, 1)}`]);
    expect(run.right('a@4').results).toMatchObject([
      { window: { start: 1, end: 10 }, replaces: [{ start: 1, end: 4 }] },
    ]);
  });

  it('ends a session at maxLength, and at an event of either side that endWhen accepts', () => {
    const run = start({ gap: 30, maxLength: 20, endWhen: ({ out }: any) => out, type: 'full' });
    run.left('a@1', 'a@8', 'a@28').right({ key: 'a', time: 5, out: true });
    expect(run.completeBoth().take()).toEqual([
      `a [1,6)=${counts(1, 1)}`,
      `a [8,28)=${counts(1, 0)}`,
      `a [28,48)=${counts(1, 0)}`,
    ]);
  });

  it('goes on with empty windows after the machine has slept', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const clock = new ManualClock();
    const options = { size: 1000, type: 'full', emitEmpty: { keys: ['a'] }, limits: { emptyWindows: 50 } };
    const run = start({ ...options, clock, watermark: { idleAfter: 500 } })
      .left('a@0')
      .right('a@0');
    clock.advanceTo(2000);
    clock.time = 8 * 3_600_000;
    clock.advanceTo(clock.time + 2000);
    expect([run.error, run.results.at(-1).window.end, warn.mock.calls.length]).toEqual([
      undefined,
      clock.time,
      1,
    ]);
  });

  it('follows the days of timeZone', () => {
    const run = start({ ...UNKEYED, size: '1d', timeZone: '+08:00' })
      .left(0)
      .right(1)
      .completeBoth();
    expect(run.results[0].window.start).toBe(-8 * 3_600_000);
  });

  it("warns of a field that only the other side's events have", () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const summing = { ...counting, aggregate: agg.sum('value') };
    start({ size: 10, left: summing, right: summing })
      .left({ key: 'a', time: 1, value: 1 })
      .right('a@1')
      .completeBoth();
    expect(warn.mock.calls).toEqual([[expect.stringContaining('"value" (in right.aggregate)')]]);
  });

  it.each<[object, RegExp]>([
    [{}, /size must be/],
    [{ size: 10, slide: 5, step: 5 }, /step is not an option/],
    [{ size: 10, gap: 5 }, /size is not an option/],
    [{ size: 10, aggregate: agg.count() }, /: aggregate is not an option/],
    [{ size: 10, right: { time: 'time', aggregate: 'count' } }, /right.aggregate must be an aggregator/],
    [{ size: 10, emitEmpty: { keys: ['a'] } }, /emitEmpty needs type: 'full'/],
    [{ size: 10, evictor: 5 }, /evictor must be an evictor.*got 5/],
    [{ gap: 5, trigger: { onElement: () => 'fire' } }, /trigger needs an onMerge/],
  ])('refuses %j', (options, message) => {
    expectError(
      thrownBy(() => windowJoin(NEVER, { ...KEYED, ...options } as any)),
      'INVALID_OPTION',
      message,
    );
  });
});
