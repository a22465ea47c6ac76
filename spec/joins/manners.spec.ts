import {
  EMPTY,
  from,
  NEVER,
  of,
  range,
  retry,
  Subject,
  take,
  tap,
  throwError,
  defer,
  type Observable,
} from 'rxjs';
import { asOfJoin, assignWatermarks, intervalJoin, WatermarkScheduler, windowJoin } from 'rxjs-event-time';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { expectError, thrownBy } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';
import { driveJoin, KEYED, UNKEYED, type Join } from './drive-join.js';

const SIDES = ['left', 'right'] as const;
const boom = () => {
  throw new Error('boom');
};

afterEach(() => void vi.restoreAllMocks());

// Each gives one result for each left event below, beside the right event of the same time if there is one.
describe.each<[string, Join, object]>([
  ['intervalJoin', intervalJoin, { between: [0, 1], type: 'left' }],
  ['asOfJoin', asOfJoin, { within: 1, type: 'left' }],
  ['windowJoin', windowJoin, { size: 10, type: 'left' }],
])('%s', (name, join, own) => {
  const times = [3, 14, 25, 41];
  const events = times.map((time) => ({ time }));
  const options = { ...UNKEYED, ...own };
  const start = (more: object = {}, ...behind: any[]) => driveJoin(join, { ...options, ...more }, ...behind);
  const whole = () =>
    start()
      .left(...times)
      .right(...times)
      .completeBoth().results;
  const sourceOf = (run: ReturnType<typeof start>, side: string) =>
    side === 'left' ? run.source : run.rightSource;

  function observe(left$: Observable<unknown>, right$: any, more: object = {}) {
    const seen: unknown[] = [];
    left$.pipe(join(right$, { ...options, ...more })).subscribe({
      next: (result) => seen.push(result),
      error: (error) => seen.push(`error: ${error}`),
      complete: () => seen.push('complete'),
    });
    return seen;
  }

  it('completes when both sides have, and not before', () => {
    expect(observe(EMPTY, EMPTY)).toEqual(['complete']);
    expect([observe(EMPTY, NEVER), observe(NEVER, EMPTY), observe(NEVER, NEVER)]).toEqual([[], [], []]);
  });

  it('loses nothing of two synchronous arrays', () => {
    expect(whole()).toHaveLength(4);
    expect(observe(from(events), from(events))).toEqual([...whole(), 'complete']);
  });

  it('takes an array or a promise as its right side', async () => {
    expect(observe(from(events), events)).toEqual([...whole(), 'complete']);
    const seen = observe(of(events[0]), Promise.resolve(events[0]));
    await Promise.resolve();
    expect(seen).toEqual([whole()[0], 'complete']);
  });

  it('is held back by a side that has not spoken, until that side completes', () => {
    const run = start().left(...times);
    expect(run.results).toEqual([]);
    run.rightSource.complete();
    expect([run.results.length, run.completed]).toEqual([3, false]);
  });

  it.each(SIDES)('passes an error of the %s side without a flush, and lets go of everything', (side) => {
    const clock = new ManualClock();
    const run = start({ clock, watermark: { idleAfter: 100 } }).left(3);
    sourceOf(run, side).error('boom');
    expect([run.results, run.error]).toEqual([[], 'boom']);
    expect([run.source.observed, run.rightSource.observed, clock.timers]).toEqual([false, false, []]);
  });

  it('never subscribes to the right side if the left one fails at once', () => {
    const subscribed = vi.fn(() => NEVER);
    expect(
      observe(
        throwError(() => 'boom'),
        defer(subscribed),
      ),
    ).toEqual(['error: boom']);
    expect(subscribed).not.toHaveBeenCalled();
  });

  it.each(SIDES)('has let go of its scheduler by the time that an error of the %s side is heard', (side) => {
    const scheduler = new WatermarkScheduler();
    const sources = { left: new Subject<any>(), right: new Subject<any>() };
    const stamp = assignWatermarks<any>({ time: 'time', scheduler });
    const joined$ = sources.left.pipe(stamp, join(sources.right.pipe(stamp), { ...options, scheduler }));
    const error = vi.fn(() => {
      NEVER.pipe(stamp).subscribe();
      return scheduler.watermark;
    });
    joined$.subscribe({ error });
    for (const source of Object.values(sources)) source.next({ time: 5 });
    expect(scheduler.watermark).toBe(5);
    sources[side].error('boom');
    expect(error).toHaveReturnedWith(-Infinity);
  });

  it('starts afresh on both sides when it is retried', () => {
    let attempts = 0;
    const right$ = defer(() => (attempts++ ? from(events) : throwError(() => 'boom')));
    const seen: unknown[] = [];
    from(events)
      .pipe(join(right$, options), retry(1))
      .subscribe((result) => seen.push(result));
    expect(seen).toEqual(whole());
  });

  it('leaves nothing subscribed or scheduled when it is unsubscribed', () => {
    const clock = new ManualClock();
    const run = start({ clock, watermark: { idleAfter: 100 } })
      .left(3)
      .right(5);
    expect(clock.timers).toHaveLength(2);
    run.subscription.unsubscribe();
    expect([run.source.observed, run.rightSource.observed, clock.timers]).toEqual([false, false, []]);
  });

  it.each(SIDES)('stops a synchronous %s side as soon as it is unsubscribed', (side) => {
    const pulled = vi.fn();
    const many$ = range(0, 1000).pipe(tap(pulled));
    const reader = { time: (index: number) => index * 20 };
    const scheduler = new WatermarkScheduler();
    const moving$ = many$.pipe(tap((index) => scheduler.advanceTo(index * 20)));
    const [left$, right$] = side === 'left' ? [moving$, NEVER] : [of(0), moving$];
    left$.pipe(join(right$, { ...own, left: reader, right: reader, scheduler }), take(1)).subscribe();
    expect(pulled.mock.calls.length).toBeLessThanOrEqual(2);
  });

  it('emits nothing more once the subscriber has left in the middle of a step', () => {
    const seen = vi.fn(() => run.subscription.unsubscribe());
    const run = start({ watermark: { outOfOrder: Infinity } }, tap(seen));
    run.left(...times).completeBoth();
    expect(seen).toHaveBeenCalledTimes(1);
    expect([run.error, run.completed]).toEqual([undefined, false]);
  });

  it('gives the same when the subscriber itself pushes the rest into both sides and completes them', () => {
    const rest = times.flatMap((time) => SIDES.map((side) => () => run[side](time)));
    const pushRest = () => {
      if (!rest.length) return;
      for (const push of rest.splice(0)) push();
      run.completeBoth();
    };
    const run = start({}, tap(pushRest));
    while (rest.length) rest.shift()!();
    expect([run.results, run.completed]).toEqual([whole(), true]);
  });

  it('keeps its state per subscription', () => {
    const operator = join(from(events), options);
    const seen: unknown[] = [];
    of({ time: 1000 }).pipe(operator).subscribe();
    from(events)
      .pipe(operator)
      .subscribe((result) => seen.push(result));
    expect(seen).toEqual(whole());
  });

  it('goes by the busy side alone once the other has been quiet for idleAfter', () => {
    const clock = new ManualClock();
    const run = start({ clock, watermark: { idleAfter: 100 } });
    clock.advanceTo(90);
    run.left(...times);
    expect(run.results).toEqual([]);
    clock.advanceTo(100);
    expect(run.results).toHaveLength(3);
  });

  it('never takes time back for a quiet side that returns', () => {
    const [clock, onLate] = [new ManualClock(), vi.fn()];
    const run = start({ clock, onLate, watermark: { idleAfter: 100 } });
    clock.advanceTo(90);
    run.left(41);
    clock.advanceTo(100);
    run.right(7, 8);
    expect(onLate.mock.calls.at(-1)).toEqual([{ time: 8 }, { time: 8, watermark: 41, side: 'right' }]);
  });

  it.each(['open', 'left', 'right'])(
    'lets time run on when all is quiet (completed: %s), then sets no timer',
    (side) => {
      const clock = new ManualClock();
      const run = start({ clock, watermark: { outOfOrder: 50, idleAfter: 100 } }).left(...times);
      if (side !== 'open') sourceOf(run, side).complete();
      expect(run.results).toEqual([]);
      clock.advanceTo(1000);
      expect([run.results.length, run.completed, clock.timers]).toEqual([4, false, []]);
    },
  );

  it('gives both sides time for their backlogs after the host was frozen', () => {
    const [clock, onLate] = [new ManualClock(), vi.fn()];
    const run = start({ clock, onLate, watermark: { idleAfter: 5000 } })
      .left(3)
      .right(3);
    clock.time = 300_000;
    clock.advanceTo(clock.time);
    run.left(14, 25, 41).right(14, 25, 41).completeBoth();
    expect([run.results, onLate.mock.calls]).toEqual([whole(), []]);
  });

  it('keeps time still in silence with advanceWhenIdle: false', () => {
    const clock = new ManualClock();
    const run = start({ clock, watermark: { idleAfter: 100, advanceWhenIdle: false } }).left(...times);
    clock.advanceTo(1000);
    expect([run.results.length, clock.timers]).toEqual([3, []]);
  });

  it('warns once about late events, whichever side they are on', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    start().left(30).right(30).left(12, 1);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(`^${name} dropped an event with time 12, 18 ms behind`)],
    ]);
  });

  it.each(SIDES)(
    'gives an invalid time on the %s side to onInvalid, or else fails and names the side',
    (side) => {
      const onInvalid = vi.fn();
      expect(start({ onInvalid })[side]({ time: 'soon' }).error).toBeUndefined();
      expect(onInvalid.mock.calls).toEqual([
        [{ time: 'soon' }, expect.objectContaining({ code: 'INVALID_TIMESTAMP' })],
      ]);
      expectError(
        start()[side]({ time: 'soon' }).error,
        'INVALID_TIMESTAMP',
        new RegExp(`^${name}: ${side}.time`),
      );
    },
  );

  it('reads each side in its own timeUnit, and both in timeZone', () => {
    const left = { time: 'at', timeUnit: 's' };
    const right = { time: 'paidAt' };
    const seen = observe(of({ at: 1586937900 }), of({ paidAt: '2020-04-15 10:05:00' }), {
      left,
      right,
      timeZone: '+02:00',
    });
    expect(seen).toEqual([expect.anything(), 'complete']);
    expect(JSON.stringify(seen[0])).toMatch(/1586937900000.*paidAt/);
  });

  it.each(SIDES)('turns an exception in a selector of the %s side into an error notification', (side) => {
    for (const selector of ['time', 'key']) {
      const run = start({ ...KEYED, [side]: { ...KEYED[side], [selector]: boom } })
        .left('a@3')
        .right('a@3')
        .completeBoth();
      expect(run.error.message).toBe('boom');
    }
  });

  it.each(['onLate', 'onInvalid'])('turns an exception in %s into an error notification', (callback) => {
    const run = start({ onLate() {}, [callback]: boom })
      .left(30)
      .right(30, 4, NaN);
    expect([run.error.message, run.source.observed, run.rightSource.observed]).toEqual([
      'boom',
      false,
      false,
    ]);
  });

  it('warns of a field that no event of its side has, and of nothing else', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    start(KEYED).left('a@1').right('a@1').completeBoth();
    start({ ...KEYED, right: { time: 'time', key: 'kee' } })
      .left('a@1')
      .right('a@1')
      .completeBoth();
    expect(warn.mock.calls).toEqual([[expect.stringMatching(`^${name}: .*"kee" \\(in right.key\\)`)]]);
  });

  it('warns that nothing can match if only one side has a key', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const { results } = start({ left: KEYED.left, type: 'inner' }).left('a@1').right('a@1').completeBoth();
    expect([results, warn.mock.calls]).toEqual([
      [],
      [[expect.stringContaining('left.key but no right.key')]],
    ]);
  });

  it('matches lists of fields by position, and a missing field with nothing', () => {
    const keys = {
      left: { time: 'time', key: ['shop', 'item'] },
      right: { time: 'time', key: ['store', 'sku'] },
    };
    const run = start({ ...keys, type: 'inner' })
      .left(
        { time: 1, shop: 's', item: 1 },
        { time: 1, shop: 's', item: 2 },
        { time: 1, shop: 's', item: null },
      )
      .right({ time: 1, store: 's', sku: 1 }, { time: 1, store: 's', sku: null })
      .completeBoth();
    expect(run.results.map(({ key }) => key)).toEqual([{ shop: 's', item: 1 }]);
  });

  it('takes 0, false and the empty string as keys, and compares dates and objects by contents', () => {
    const keys = () => [0, false, '', new Date(5), { id: 1 }, [1, 2]];
    const withKeys = () => keys().map((key) => ({ key, time: 1 }));
    const run = start({ ...KEYED, type: 'inner' })
      .left(...withKeys())
      .right(...withKeys())
      .completeBoth();
    expect(run.results.map(({ key }) => key)).toEqual(keys());
  });

  it('ends in the error of limits.events while a side stalls', () => {
    const run = start({ limits: { events: 3 } }).left(1, 2, 3);
    expect(run.error).toBeUndefined();
    expectError(run.left(4).error, 'LIMIT_EXCEEDED', new RegExp(`^${name}: limits.events \\(3\\)`));
  });

  it('ends in the error of limits.windows on too many keys', () => {
    const run = start({ ...KEYED, limits: { windows: 4 } })
      .left('a@51')
      .right('a@50', 'b@50', 'c@50');
    expect(run.error).toBeUndefined();
    run.right('d@50', 'e@50', 'f@51');
    expectError(run.error, 'LIMIT_EXCEEDED', new RegExp(`^${name}: limits.windows \\(4\\)`));
  });

  it.each<[object, RegExp]>([
    [{ left: undefined }, /left must be an object with any of time, timeUnit, key/],
    [{ right: {} }, /right.time must be a field name or a function/],
    [{ right: { time: 'time', timeUnit: 'days' } }, /right.timeUnit must be/],
    [{ left: { time: 'time', watermark: {} } }, /left.watermark is not an option/],
    [{ time: 'time' }, /: time is not an option/],
    [{ key: 'key' }, /: key is not an option/],
    [{ type: 'outer' }, /: type must be one of inner, left/],
    [{ watermark: { outOfOrder: -1 } }, /: watermark.outOfOrder must be/],
    [{ watermark: {}, scheduler: new WatermarkScheduler() }, /: watermark and scheduler exclude each other/],
    [{ onInvalid: 1 }, /: onInvalid must be a function/],
    [{ timeZone: 'Mars' }, /: timeZone must be/],
    [
      { left: { time: 'time', key: { sets: [['a'], []] } } },
      /left.key must be a field name, a function or a list/,
    ],
    [
      { ...KEYED, left: { time: 'time', key: ['a', 'b'] } },
      /right.key and left.key must be lists of equally many/,
    ],
  ])('refuses %j', (more, message) => {
    expectError(
      thrownBy(() => join(NEVER, { ...options, ...more })),
      'INVALID_OPTION',
      message,
    );
  });

  it('refuses a right side that is no stream', () => {
    expectError(
      thrownBy(() => join(options as any, options)),
      'INVALID_OPTION',
      /first argument, the right stream, must be an observable/,
    );
  });
});
