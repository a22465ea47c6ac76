import { EMPTY, NEVER, range, take, tap, type OperatorFunction } from 'rxjs';
import { WatermarkScheduler } from 'rxjs-event-time';
import { expect, it, vi } from 'vitest';
import { drive, resultsOf } from './drive.js';
import { ManualClock } from './manual-clock.js';

/** What every one-stream operator on event time owes RxJS. It must give a result within 10 ms of an event. */
export function itHasManners(make: (more?: object) => OperatorFunction<any, any>) {
  const times = [3, 14, 25, 26, 41];

  it('completes on an empty source, and stays silent on an endless one', () => {
    const observer = { next: vi.fn(), complete: vi.fn() };
    NEVER.pipe(make()).subscribe(observer).unsubscribe();
    EMPTY.pipe(make()).subscribe(observer);
    expect([observer.next.mock.calls.length, observer.complete.mock.calls.length]).toEqual([0, 1]);
  });

  it("passes a source's error without a flush", () => {
    const run = drive(make()).send(3);
    run.source.error('boom');
    expect([run.results, run.error]).toEqual([[], 'boom']);
  });

  it('keeps its state per subscription', () => {
    const operator = make();
    const other = drive(operator).send(1000);
    expect(resultsOf(times, operator)).toEqual(resultsOf(times, make()));
    expect(other.complete().results).toEqual(resultsOf([1000], make()));
  });

  it('stops a synchronous source as soon as it is unsubscribed', () => {
    const pulled = vi.fn();
    range(0, 1000)
      .pipe(tap(pulled), make({ time: (index: number) => index * 20 }), take(1))
      .subscribe();
    expect(pulled).toHaveBeenCalledTimes(2);
  });

  it('gives the same when the subscriber itself pushes the rest and completes', () => {
    const rest = [...times];
    const pushRest = () => {
      if (rest.length) run.send(...rest.splice(0)).complete();
    };
    const run: any = drive(make(), tap(pushRest));
    while (rest.length) run.send(rest.shift());
    expect(run.completed).toBe(true);
    expect(run.results).toEqual(resultsOf(times, make()));
  });

  it('emits nothing more once the subscriber has left in the middle of a step', () => {
    const seen = vi.fn(() => run.subscription.unsubscribe());
    const run: any = drive(make({ watermark: { outOfOrder: Infinity } }), tap(seen));
    run.send(...times).complete();
    expect(seen).toHaveBeenCalledTimes(1);
    expect(run.source.observed).toBe(false);
  });

  it('lets time run on when its source goes quiet, and then sets no more timers', () => {
    const clock = new ManualClock();
    const run = drive(make({ clock, watermark: { outOfOrder: 50, idleAfter: 100 } })).send(...times);
    expect(run.results).toEqual([]);
    clock.advanceTo(1000);
    expect(run.results).toEqual(resultsOf(times, make()));
    expect(clock.timers).toEqual([]);
  });

  it('leaves no timer behind when it is unsubscribed', () => {
    const clock = new ManualClock();
    const run = drive(make({ clock, watermark: { idleAfter: 100 } })).send(3);
    expect(clock.timers).toHaveLength(1);
    run.subscription.unsubscribe();
    expect(clock.timers).toEqual([]);
  });

  it("follows a scheduler's watermark, and finds every event late once that has ended", () => {
    const [scheduler, onLate] = [new WatermarkScheduler(), vi.fn()];
    const run = drive(make({ scheduler, onLate })).send(...times);
    expect(run.results).toEqual([]);
    scheduler.advanceTo(Infinity);
    run.send(50);
    expect(run.results).toEqual(resultsOf(times, make()));
    expect(onLate.mock.calls).toEqual([[{ time: 50 }, { time: 50, watermark: Infinity }]]);
  });

  it('warns once about late events, and advises only what it allows', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    drive(make()).send(30, 28, 1);
    const messages = warn.mock.calls.flat();
    warn.mockRestore();
    expect(messages).toEqual([expect.stringMatching(/2 ms behind the watermark. Raising outOfOrder by/)]);
  });

  it.each(['time', 'key', 'onLate', 'onInvalid'])(
    'turns an exception in %s into an error notification',
    (name) => {
      const boom = () => {
        throw new Error('boom');
      };
      const run = drive(make({ onLate() {}, [name]: boom })).send(3, 14, 4, NaN);
      expect(run.error.message).toBe('boom');
      expect(run.source.observed).toBe(false);
    },
  );
}
