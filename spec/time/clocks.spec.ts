import {
  agg,
  sessionProcessingTime,
  tumblingEventTime,
  tumblingProcessingTime,
  windowTime,
} from 'rxjs-event-time';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { drive, STORES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

let clock: ManualClock;
beforeEach(() => void (clock = new ManualClock()));

describe.each(STORES)('on $store', ({ extra }) => {
  const tumbling = (more: object) =>
    tumblingEventTime<any, number>({
      size: 10,
      time: 'time',
      aggregate: agg.count(),
      clock,
      ...extra,
      ...more,
    });
  const at = (time: number, run: ReturnType<typeof drive>) => (clock.advanceTo(time), run.take());

  it('interval moves the watermark on the clock, with no timer while nothing arrives', () => {
    const run = drive(tumbling({ watermark: { interval: 100 } }));
    expect(clock.timers).toEqual([]);
    clock.advanceTo(30);
    run.send(3, 25, 4);
    expect([at(99, run), at(100, run), clock.timers]).toEqual([[], ['[0,10)=2'], []]);
  });

  it('an idle partition stops counting, and counts again when it speaks', () => {
    const run = drive(tumbling({ watermark: { partitionBy: 'from', idleAfter: 50 } })).send(
      { from: 'a', time: 1 },
      { from: 'b', time: 2 },
    );
    clock.advanceTo(40);
    run.send({ from: 'a', time: 12 });
    expect([at(49, run), at(50, run)]).toEqual([[], ['[0,10)=2']]);
    expect(run.send({ from: 'b', time: 15 }, { from: 'a', time: 25 }).take()).toEqual([]);
    expect(run.send({ from: 'b', time: 20 }).take()).toEqual(['[10,20)=2']);
  });

  it('a listed partition that never speaks is idle counting from the subscription', () => {
    const run = drive(
      tumbling({
        watermark: { partitionBy: (event: any) => [event.from], partitions: [['a'], ['b']], idleAfter: 50 },
      }),
    );
    clock.advanceTo(20);
    run.send({ from: 'a', time: 1 }, { from: 'a', time: 12 });
    expect([at(49, run), at(50, run)]).toEqual([[], ['[0,10)=1']]);
  });

  it('a window far past the idle moment closes when the clock has made up the distance', () => {
    const onLate = vi.fn();
    const run = drive(tumbling({ size: 1000, watermark: { outOfOrder: 100, idleAfter: 5 }, onLate })).send(
      200,
    );
    expect([at(899, run), at(900, run), clock.timers]).toEqual([[], ['[0,1000)=1'], []]);
    clock.advanceTo(5000);
    run.send(1500);
    expect(onLate.mock.calls).toEqual([[{ time: 1500 }, { time: 1500, watermark: 5100 }]]);
  });

  it('with advanceWhenIdle: false, time stands still', () => {
    const run = drive(tumbling({ watermark: { idleAfter: 5, advanceWhenIdle: false } })).send(3);
    expect([at(1e6, run), clock.timers]).toEqual([[], []]);
  });

  it('an outer window of a quiet stream closes too', () => {
    const outer = () => tumbling({ size: 100, time: windowTime });
    const idle = drive(tumbling({ watermark: { idleAfter: 5 } }), outer()).send(0);
    const byClock = drive(tumblingProcessingTime({ size: 10, clock, ...extra }), outer()).send({});
    expect([at(99, idle), byClock.take(), at(100, idle), byClock.take()]).toEqual([
      [],
      [],
      ['[0,100)=1'],
      ['[0,100)=1'],
    ]);
  });

  it('early results share one timer, and there is none while nothing changes', () => {
    const run = drive(tumbling({ key: 'key', early: 50 }));
    run.send({ key: 'a', time: 1 }, { key: 'b', time: 2 }, { key: 'a', time: 3 });
    expect(clock.timers).toHaveLength(1);
    expect([at(49, run), at(50, run), clock.timers]).toEqual([
      [],
      ['a [0,10)=2 early', 'b [0,10)=1 early'],
      [],
    ]);
    run.send({ key: 'b', time: 4 });
    expect(at(1000, run)).toEqual(['b [0,10)=2 early']);
  });

  it('processing time waits out a clock that steps back, and reopens nothing', () => {
    clock.time = 1005;
    const run = drive(tumblingProcessingTime({ size: 10, aggregate: agg.count(), clock, ...extra })).send({});
    clock.advanceTo(1012);
    run.send({});
    clock.stepBack(500);
    run.send({});
    expect([at(1019, run), at(1020, run), clock.timers]).toEqual([['[1000,1010)=1'], ['[1010,1020)=2'], []]);
  });

  it('idleness and early results go on after a clock steps back', () => {
    clock.time = 1e6;
    const run = drive(tumbling({ early: 2, watermark: { idleAfter: 20 } })).send(3);
    clock.stepBack(1e6);
    expect(at(100, run)).toEqual(['[0,10)=1 early', '[0,10)=1']);
  });
});

it('an event at the very end of a processing-time session starts the next', () => {
  const run = drive(sessionProcessingTime({ gap: 10, aggregate: agg.count(), clock })).send({});
  clock.time = 10;
  expect(run.send({}).complete().take()).toEqual(['[0,10)=1', '[10,20)=1']);
});
