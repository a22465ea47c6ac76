// Joins among other operators: on one scheduler, and behind windows.
import fc from 'fast-check';
import { connect, from, map, Subject, toArray, type Observable } from 'rxjs';
import {
  agg,
  asOfJoin,
  assignWatermarks,
  intervalJoin,
  rolling,
  tumblingEventTime,
  WatermarkScheduler,
  windowJoin,
  windowTime,
} from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { label } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';
import { KEYED, pairLabel, UNKEYED, type Join, type Operator } from './drive-join.js';

const OUT_OF_ORDER = 8;

/** Never more than `OUT_OF_ORDER` behind, with jumps that pass several windows at once. */
const streams = fc
  .array(
    fc.record({
      isLeft: fc.boolean(),
      ahead: fc.constantFrom(0, 1, 2, 3, 35),
      lag: fc.nat(OUT_OF_ORDER),
      key: fc.constantFrom('a', 'b'),
    }),
    { maxLength: 40, size: 'max' },
  )
  .map((moves) => {
    let newest = 0;
    return moves.map(({ isLeft, ahead, lag, key }) => ({ isLeft, key, time: (newest += ahead) - lag }));
  });

function collect(source: Observable<any>) {
  const results: any[] = [];
  source.subscribe({ next: (result) => results.push(result), error: (error) => results.push(error) });
  return results;
}

describe.each<[string, Join, object, unknown]>([
  ['an inner intervalJoin', intervalJoin, { between: [-3, 6] }, 'time'],
  ['a full intervalJoin', intervalJoin, { between: [-3, 6], type: 'full' }, 'time'],
  ['an intervalJoin that looks back', intervalJoin, { between: [-9, -4], type: 'left' }, 'time'],
  ['asOfJoin', asOfJoin, { type: 'left', within: 5 }, 'time'],
  ['windowJoin', windowJoin, { size: 5, type: 'full' }, windowTime],
])('On one scheduler, a window behind %s', (_name, join, own, time) => {
  const onLate = () => expect.unreachable('Nothing is late');
  const count = (timing: object) =>
    tumblingEventTime({ size: 10, time, aggregate: agg.count(), onLate, ...timing } as any) as Operator;
  const inBatch = { watermark: { outOfOrder: Infinity } };
  const batch = (left: unknown[], right: unknown[]) =>
    collect(from(left).pipe(join(from(right), { ...KEYED, ...own, ...inBatch }), count(inBatch))).map(label);
  const stamp = (scheduler: WatermarkScheduler, more = {}) =>
    assignWatermarks<any>({ time: 'time', outOfOrder: OUT_OF_ORDER, scheduler, ...more });

  function expectAsBatch(
    between: (scheduler: WatermarkScheduler) => Operator,
    ending: 'complete' | 'silence',
  ) {
    const property = fc.property(streams, (events) => {
      const [scheduler, clock] = [new WatermarkScheduler(), new ManualClock()];
      const [left$, right$] = [new Subject(), new Subject()];
      const input = stamp(scheduler, { clock, idleAfter: 1000 });
      const joined = join(right$.pipe(input), { ...KEYED, ...own, scheduler, onLate });
      const results = collect(left$.pipe(input, joined, between(scheduler), count({ scheduler })));
      for (const event of events) (event.isLeft ? left$ : right$).next(event);
      right$.complete();
      if (ending === 'complete') left$.complete();
      else clock.advanceTo(10_000);
      const [left, right] = [true, false].map((side) => events.filter(({ isLeft }) => isLeft === side));
      expect(results.map((result) => (result.window ? label(result) : result))).toEqual(batch(left, right));
      expect(clock.timers).toEqual([]);
    });
    fc.assert(property, { seed: 15, numRuns: 80 });
  }

  it('finds nothing late', () => expectAsBatch(() => (source) => source, 'complete'));

  it('finds nothing late as idleness carries time on', () =>
    expectAsBatch(() => (source) => source, 'silence'));

  // Only single events have a `time` for these two to read.
  if (time === 'time')
    it('finds nothing late with a rolling and another join between them', () => {
      const chain =
        (scheduler: WatermarkScheduler): Operator =>
        (source) =>
          source.pipe(
            rolling<any>({ range: 4, time: 'time', scheduler, onLate }),
            (asOfJoin as Join)(from([]), { ...UNKEYED, type: 'left', scheduler, onLate }),
          );
      expectAsBatch(chain, 'complete');
    });

  it('finds nothing late in a self-join', () => {
    const property = fc.property(streams, (events) => {
      const scheduler = new WatermarkScheduler();
      const results = from(events).pipe(
        stamp(scheduler),
        connect((shared) => shared.pipe(join(shared, { ...KEYED, ...own, scheduler, onLate }))),
        count({ scheduler }),
        map(label),
        toArray(),
      );
      expect(collect(results)).toEqual([batch(events, events)]);
    });
    fc.assert(property, { seed: 15, numRuns: 40 });
  });
});

describe('With time: windowTime', () => {
  const totals = (size: number, more = {}) =>
    tumblingEventTime({ size, time: 'time', aggregate: agg.count(), ...more } as any) as Operator;
  const send = (source: Subject<unknown>, ...times: number[]) =>
    times.forEach((time) => source.next({ time }));

  it('a join of two window streams closes in the step in which the slower one does', () => {
    const [left$, right$] = [new Subject(), new Subject()];
    const side = { time: windowTime, aggregate: agg.sum('value') };
    const join = (windowJoin as Join)(right$.pipe(totals(10)), { left: side, right: side, size: 20 });
    const results = collect(left$.pipe(totals(5), join));
    send(left$, 1, 7, 18, 50);
    send(right$, 2, 19);
    expect(results).toEqual([]);
    send(right$, 20);
    expect(results.map(label)).toEqual(['[0,20)={"left":3,"right":2}']);
  });

  it.each(['watermarks', 'a scheduler'])(
    'on %s, an event finds the last window of its own stream',
    (kind) => {
      const [source, onLate] = [new Subject<any>(), vi.fn()];
      const scheduler = kind === 'watermarks' ? undefined : new WatermarkScheduler();
      const withBaseline = (shared: Observable<unknown>) => {
        const sides = { left: { time: 'time' }, right: { time: windowTime } };
        return shared.pipe(
          (asOfJoin as Join)(shared.pipe(totals(10, { scheduler })), { ...sides, scheduler, onLate }),
        );
      };
      const stamped = scheduler ? source.pipe(assignWatermarks({ time: 'time', scheduler })) : source;
      const results = collect(stamped.pipe(connect(withBaseline)));
      send(source, 1, 2, 12, 25, 26);
      expect(results.map(({ left, right }) => `${left.time}: ${label(right)}`)).toEqual([
        '12: [0,10)=2',
        '25: [10,20)=1',
      ]);
      expect(onLate).not.toHaveBeenCalled();
    },
  );

  it.each<[string, Join, object]>([
    ['asOfJoin', asOfJoin, {}],
    ['intervalJoin', intervalJoin, { between: [-9, 0] }],
  ])('on one scheduler, a window behind %s of windows finds nothing late', (_name, join, own) => {
    const [source, scheduler, onLate] = [new Subject<any>(), new WatermarkScheduler(), vi.fn()];
    const options = { left: { time: windowTime }, right: { time: 'time' }, scheduler, ...own };
    const results = collect(
      source.pipe(
        assignWatermarks({ time: 'time', scheduler }),
        connect((shared) => shared.pipe(totals(10, { scheduler }), join(shared, options))),
        totals(10, { scheduler, onLate }),
      ),
    );
    send(source, 1, 12, 25, 47);
    expect(results.map(label)).toEqual(['[0,10)=1', '[10,20)=1', '[20,30)=1']);
    expect(onLate).not.toHaveBeenCalled();
  });

  it("the inner window's idleness moves the join", () => {
    const [left$, clock] = [new Subject(), new ManualClock()];
    const options = { left: { time: windowTime }, right: { time: 'time' }, between: [0, 30], type: 'left' };
    const inner = totals(10, { clock, watermark: { idleAfter: 5 } });
    const results = collect(left$.pipe(inner, (intervalJoin as Join)(from([]), options)));
    send(left$, 0);
    clock.advanceTo(39);
    expect(results).toEqual([]);
    clock.advanceTo(40);
    expect(results.map(pairLabel)).toEqual(['-+- @39']);
  });
});
