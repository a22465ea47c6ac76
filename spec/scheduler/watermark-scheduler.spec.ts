import {
  bufferTime,
  concat,
  config,
  debounceTime,
  defer,
  delay,
  filter,
  from,
  interval,
  map,
  merge,
  NEVER,
  Observable,
  repeat,
  retry,
  share,
  Subject,
  switchMap,
  take,
  tap,
  throwError,
} from 'rxjs';
import {
  agg,
  assignWatermarks,
  orderByEventTime,
  tumblingEventTime,
  WatermarkScheduler,
} from 'rxjs-event-time';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { drive, expectError, label, thrownBy } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

let scheduler: WatermarkScheduler;
beforeEach(() => void (scheduler = new WatermarkScheduler()));

const assign = (more?: object) => assignWatermarks<any>({ time: 'time', scheduler, ...more });
const input = (...times: number[]) => from(times.map((time) => ({ time }))).pipe(assign());
const counts = () =>
  tumblingEventTime<any, number>({ size: 10, time: 'time', aggregate: agg.count(), scheduler, onLate() {} });
const ordered = (more?: object) => orderByEventTime<any>({ time: 'time', scheduler, ...more });
const watch = (stream: Observable<unknown>) => drive(() => stream);

describe('the watermark', () => {
  it('starts at -Infinity, takes any timestamp and never goes back', () => {
    const seen = watch(scheduler.watermark$);
    expect(scheduler.watermark).toBe(-Infinity);
    for (const time of [5, 3, 5, '1970-01-01T00:00:01Z', new Date(2000)]) scheduler.advanceTo(time);
    expect([scheduler.watermark, scheduler.now(), seen.results]).toEqual([2000, 2000, [5, 1000, 2000]]);
    expect(watch(scheduler.watermark$).results).toEqual([2000]);
    expectError(
      thrownBy(() => scheduler.advanceTo(NaN)),
      'INVALID_TIMESTAMP',
      /advanceTo/,
    );
  });

  it('is the least over the inputs that are still there', () => {
    const seen = watch(scheduler.watermark$);
    const [a, b, c] = [drive(assign()), drive(assign({ outOfOrder: 2 })), drive(assign())];
    a.send(30);
    b.send(22);
    c.send(10);
    c.complete();
    b.subscription.unsubscribe();
    a.complete();
    expect([seen.results, seen.completed]).toEqual([[10, 20, 30, Infinity], true]);
  });

  it('waits for an input that is applied but not yet subscribed', () => {
    expect(watch(merge(input(1, 25), input(2, 26)).pipe(counts())).take()).toEqual(['[0,10)=2', '[20,30)=2']);
  });

  it('moves after the event that moved it has been handled', () => {
    const during: number[] = [];
    watch(input(3, 12).pipe(tap(() => during.push(scheduler.watermark))));
    expect(during).toEqual([-Infinity, 3]);
  });

  it('keeps a re-entrant event behind the move that caused it', () => {
    const onLate = vi.fn();
    const window = tumblingEventTime<any, number>({
      size: 10,
      time: 'time',
      aggregate: agg.count(),
      scheduler,
      onLate,
    });
    const run: any = drive(
      assign(),
      window,
      tap(({ window }) => window.start === 0 && run.send(35, 25).complete()),
    );
    expect(run.send(3, 12).take()).toEqual(['[0,10)=1', '[10,20)=1', '[30,40)=1']);
    expect(onLate.mock.calls).toEqual([[{ time: 25 }, { time: 25, watermark: 35 }]]);
  });

  it('goes on when switchMap swaps one input for another', () => {
    const [first, second] = [new Subject<any>(), new Subject<any>()];
    const run = drive(
      switchMap(({ feed }) => feed.pipe(assign())),
      counts(),
    ).send({ feed: first });
    first.next({ time: 3 });
    run.send({ feed: second });
    [4, 12].forEach((time) => second.next({ time }));
    expect(run.take()).toEqual(['[0,10)=2']);
  });

  it('is not held back by an idle input after a busy one has completed', () => {
    const clock = new ManualClock();
    const run = watch(merge(input(3, 27), NEVER.pipe(assign({ idleAfter: 50, clock }))).pipe(counts()));
    clock.advanceTo(50);
    expect(run.take()).toEqual(['[0,10)=1']);
    clock.advanceTo(53);
    expect(run.take()).toEqual(['[20,30)=1']);
  });

  it('follows the clock while every input is idle, with a timer only for what is due', () => {
    const clock = new ManualClock();
    const run = drive(assign({ idleAfter: 2, clock }), counts()).send(3);
    const work = vi.fn();
    clock.advanceTo(5);
    expect([scheduler.watermark, run.take()]).toEqual([8, []]);
    clock.advanceTo(7);
    expect([run.take(), clock.timers]).toEqual([['[0,10)=1'], []]);
    clock.advanceTo(100);
    scheduler.schedule(work, 20);
    clock.advanceTo(119);
    expect(work).not.toHaveBeenCalled();
    clock.advanceTo(120);
    expect(work).toHaveBeenCalledOnce();
  });
});

describe('work', () => {
  it('runs in order of due time, with now() at that time, counted from the first instant', () => {
    const ran: unknown[] = [];
    for (const [name, wait] of Object.entries({ c: 9, a: 2, b: 2, never: 50 }))
      scheduler.schedule(() => ran.push([name, scheduler.now()]), wait);
    scheduler.schedule(() => ran.push('cancelled'), 1).unsubscribe();
    scheduler.advanceTo(100);
    scheduler.advanceTo(120);
    expect(ran).toEqual([
      ['a', 102],
      ['b', 102],
      ['c', 109],
    ]);
  });

  it('may number hundreds of thousands', () => {
    scheduler.advanceTo(0);
    const ran: number[] = [];
    for (let due = 200_000; due > 0; due--) scheduler.schedule(() => ran.push(due), due);
    scheduler.advanceTo(200_000);
    expect(ran.length === 200_000 && ran.every((due, index) => due === index + 1)).toBe(true);
  });

  it('that throws does not keep the rest from running', () => {
    const after = vi.fn();
    scheduler.schedule(() => expect.unreachable('boom'));
    scheduler.schedule(after);
    expect(() => scheduler.advanceTo(0)).toThrow('boom');
    expect(after).toHaveBeenCalledOnce();
  });

  it('that throws after the completion is reported as unhandled', async () => {
    const unhandled = new Promise((resolve) => (config.onUnhandledError = resolve));
    scheduler.schedule(() => expect.unreachable('boom'), 100);
    watch(input(1));
    await expect(unhandled.finally(() => (config.onUnhandledError = null))).resolves.toHaveProperty(
      'message',
      expect.stringContaining('boom'),
    );
  });

  it('still pending at the end runs once, after the windows and the completion', () => {
    const order: string[] = [];
    interval(100, scheduler).subscribe((tick) => order.push(`tick ${tick} at ${scheduler.now()}`));
    input(1)
      .pipe(counts())
      .subscribe({ next: () => order.push('window'), complete: () => order.push('complete') });
    expect(order).toEqual(['window', 'complete', 'tick 0 at 101']);
  });

  it('that schedules its own successor does not spin at the end, and is not cut off silently', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const buffers = watch(NEVER.pipe(bufferTime(10, scheduler)));
    watch(input(1));
    expect(buffers.results.length).toBeLessThan(20);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('after the end of time')]]);
    warn.mockRestore();
  });
});

describe('starting afresh', () => {
  const both = ['[0,10)=2', '[20,30)=2'];

  it('repeat and a second subscriber see what the first run saw', () => {
    const stream = merge(input(1, 25), input(2, 26, 3)).pipe(counts());
    expect(watch(stream.pipe(repeat(2))).take()).toEqual([...both, ...both]);
    expect(watch(stream).take()).toEqual(both);
  });

  it('so does retry, with inputs that are made for each attempt or not', () => {
    const attempts = (make: () => Observable<any>) =>
      watch(make().pipe(counts(), retry(1))).results.map(label);
    const failing = () =>
      concat(
        from([{ time: 2 }, { time: 26 }]),
        throwError(() => 'boom'),
      ).pipe(assign());
    expect(attempts(() => merge(input(1, 25), failing()))).toEqual(['[0,10)=2', '[0,10)=2']);
    expect(attempts(() => defer(() => merge(input(1, 25), failing())))).toEqual(['[0,10)=2', '[0,10)=2']);
  });

  it('so does repeat when the source completes later, behind work on the scheduler', () => {
    const feeds: Subject<any>[] = [];
    const source = defer(() => feeds[feeds.push(new Subject()) - 1]);
    const run = watch(
      source.pipe(
        assign(),
        ordered(),
        map(({ time }) => time),
        bufferTime(10, scheduler),
        delay(5, scheduler),
        repeat(2),
      ),
    );
    for (const index of [0, 1]) from([100, 105, 112].map((time) => ({ time }))).subscribe(feeds[index]);
    expect([run.results, run.completed]).toEqual([[[100, 105], [112], [100, 105], [112]], true]);
  });

  it.each(['error', 'complete'])(
    'so does a pipeline behind share, whose subscriber hears of the %s while it is still attached',
    (ending) => {
      const feeds: Subject<any>[] = [];
      const source = defer(() => feeds[feeds.push(new Subject()) - 1]);
      const run = watch(
        source.pipe(
          assign(),
          share(),
          counts(),
          share(),
          retry(1),
          repeat(2),
          filter(({ window }) => window.end <= 20),
        ),
      );
      for (const index of [0, 1]) {
        [3, 12, 25].forEach((time) => feeds[index].next({ time }));
        expect(run.take()).toEqual(['[0,10)=1', '[10,20)=1']);
        if (!index) feeds[0][ending as 'error']('boom');
      }
    },
  );

  it('so do two windows, each on a source that replays as it is subscribed', () => {
    const replaying = (...times: number[]) =>
      concat(from(times.map((time) => ({ time }))), NEVER).pipe(assign(), counts());
    const stream = merge(replaying(1, 25), replaying(2, 26));
    for (let mount = 0; mount < 2; mount++) {
      const run = watch(stream);
      expect(run.take()).toEqual(['[0,10)=1', '[0,10)=1']);
      run.subscription.unsubscribe();
    }
  });

  it('a remounted component that builds a new pipeline is not held back by the old one', () => {
    for (let mount = 0; mount < 3; mount++) {
      const run = drive(assign(), counts()).send(3, 12);
      expect(run.take()).toEqual(['[0,10)=1']);
      run.subscription.unsubscribe();
    }
  });

  it('so does a first subscription after time was ended by hand', () => {
    scheduler.advanceTo(Infinity);
    expect(watch(input(1).pipe(counts())).take()).toEqual(['[0,10)=1']);
  });

  it('one of two pipelines may come back alone', () => {
    const source = new Subject<any>();
    const [kept, dropped] = [source.pipe(assign(), counts()), NEVER.pipe(assign())];
    for (const run of [watch(kept), watch(dropped)]) run.subscription.unsubscribe();
    const run = watch(kept);
    [3, 12].forEach((time) => source.next({ time }));
    expect(run.take()).toEqual(['[0,10)=1']);
  });

  it('an input that joins after the end, while others are subscribed, gets an error that names the fix', () => {
    const run = watch(input(1).pipe(repeat(2), counts()));
    expectError(run.error, 'TIME_IS_OVER', /^assignWatermarks: .*move it after/);
    expect(run.results.map(label)).toEqual(['[0,10)=1']);
  });
});

describe('orderByEventTime', () => {
  const timesOf = (run: { results: any[] }) => run.results.splice(0).map((event) => event.name ?? event.time);

  it('holds events until the watermark reaches them, ties in arrival order, and reports those behind it', () => {
    const onLate = vi.fn();
    const run = drive(orderByEventTime<any>({ time: 'time', watermark: { outOfOrder: 5 }, onLate }));
    expect(timesOf(run.send({ time: 3, name: 'first' }, 1, { time: 3, name: 'second' }, 7))).toEqual([1]);
    expect(timesOf(run.send(8, { time: 3, name: 'third' }, 2))).toEqual(['first', 'second', 'third']);
    expect(timesOf(run.complete())).toEqual([7, 8]);
    expect(onLate.mock.calls).toEqual([[{ time: 2 }, { time: 2, watermark: 3 }]]);
  });

  it('releases events before the windows behind it move', () => {
    expect(
      drive(assign({ outOfOrder: 5 }), ordered(), counts())
        .send(9, 5, 40)
        .take(),
    ).toEqual(['[0,10)=2']);
  });

  it('lets debounceTime hand its last value to a window before that closes', () => {
    expect(watch(input(1, 2, 12).pipe(ordered(), debounceTime(5, scheduler), counts())).take()).toEqual([
      '[0,10)=1',
      '[10,20)=1',
    ]);
  });

  it('waits for the other inputs when its own source completes', () => {
    const other = drive(assign());
    const run = drive(assign(), ordered()).send(5, 20).complete();
    other.send(10);
    expect([timesOf(run), run.completed]).toEqual([[5], false]);
    other.send(20);
    expect([timesOf(run), run.completed]).toEqual([[20], true]);
  });

  it('flushes when nothing is left to move time', () => {
    const cut = drive(assign({ outOfOrder: 50 }), take(2), ordered(), delay(5, scheduler)).send(9, 3);
    expect([timesOf(cut), cut.completed]).toEqual([[3, 9], true]);
    const manual = drive(ordered()).send(9, 3).complete();
    expect([timesOf(manual), manual.completed]).toEqual([[3, 9], true]);
  });

  it('releases the last events of a quiet stream', () => {
    const clock = new ManualClock();
    const run = drive(
      orderByEventTime<any>({ time: 'time', watermark: { outOfOrder: 30, idleAfter: 10 }, clock }),
    ).send(100);
    clock.advanceTo(29);
    expect(timesOf(run)).toEqual([]);
    clock.advanceTo(30);
    expect([timesOf(run), clock.timers]).toEqual([[100], []]);
  });
});
