import {
  agg,
  cumulate,
  hop,
  session,
  triggers,
  tumblingEventTime,
  tumblingProcessingTime,
} from 'rxjs-event-time';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { expectError, label, STORES, thrownBy } from '../support/drive.js';
import { startProcess, type Pipeline, type Step } from './cut.js';

const HOUR = 3_600_000;

const at = (time: number, key?: string): Step => ({ event: { time, key } });

const counting =
  (make: (options: any) => any, options: object): Pipeline =>
  ({ source, clock, checkpoint }) =>
    source.pipe(make({ aggregate: agg.count(), ...options, clock, checkpoint: checkpoint.for('counts') }));

const tens = (options: object = {}) => counting(tumblingEventTime, { size: 10, time: 'time', ...options });

/** Plays the steps and saves. The new process starts `away` later, perhaps with another pipeline. */
function restart(pipeline: Pipeline, steps: Step[], { away = 0, as = pipeline } = {}) {
  const first = startProcess(pipeline);
  first.play(...steps);
  const second = startProcess(as, first.checkpoint.save(), first.clock.time + away);
  return {
    ...second,
    play: (...steps: Step[]) => second.play(...steps).map(label),
    complete: () => second.complete().map(label),
    results: second.play,
  };
}

afterEach(() => vi.restoreAllMocks());

describe('silence counts from the new subscription', () => {
  const idling = tens({ watermark: { idleAfter: 50 } });

  it.each([
    ['active', 0],
    ['idle', 60],
  ])('so the backlog of an input that was %s is not late', (_state, wait) => {
    const pipeline = counting(tumblingEventTime, { size: 1000, time: 'time', watermark: { idleAfter: 50 } });
    const process = restart(pipeline, [at(1), { wait }], { away: HOUR });
    expect(process.play({ wait: 49 }, at(100), at(1000))).toEqual(['[0,1000)=2']);
  });

  it('and closes the open window if nothing comes', () => {
    const process = restart(idling, [at(1)], { away: HOUR });
    expect(process.play({ wait: 49 })).toEqual([]);
    expect(process.play({ wait: 1 })).toEqual(['[0,10)=1']);
  });

  it('and time then runs on from where idleness had carried it', () => {
    const pipeline = counting(tumblingEventTime, { size: 1000, time: 'time', watermark: { idleAfter: 50 } });
    const process = restart(pipeline, [at(0), { wait: 800 }], { away: HOUR });
    expect(process.play({ wait: 199 })).toEqual([]);
    expect(process.play({ wait: 1 })).toEqual(['[0,1000)=1']);
  });

  it('but not from there if an event has woken the input and waits for its interval', () => {
    const watermark = { idleAfter: 10, interval: 4 };
    const pipeline = counting(tumblingEventTime, { size: 100, time: 'time', watermark });
    const process = restart(pipeline, [at(0), { wait: 80 }, at(5)]);
    expect([...process.play({ wait: 30 }, at(35)), ...process.complete()]).toEqual(['[0,100)=3']);
  });

  it('but a partition that was idle holds nothing back', () => {
    const pipeline = tens({ watermark: { partitionBy: 'key', idleAfter: 50 } });
    const process = restart(pipeline, [at(1, 'quiet'), { wait: 40 }, at(2, 'busy'), { wait: 20 }]);
    expect(process.play(at(10, 'busy'))).toEqual(['[0,10)=2']);
  });
});

describe('after time away', () => {
  it('a processing-time window that has ended is emitted', () => {
    const process = restart(counting(tumblingProcessingTime, { size: 10 }), [at(0), at(0)], { away: HOUR });
    expect(process.play({ wait: 1 })).toEqual(['[0,10)=2']);
  });

  it.each([
    ["a trigger's timer", { trigger: triggers.timeout(triggers.count(9), 500) }],
    ['a tick of live', { live: 500 }],
    ['a tick of early', { early: 500 }],
  ])('%s that fell due runs', (_timer, options) => {
    const process = restart(tens(options), [at(1), at(2)], { away: HOUR });
    expect(process.play({ wait: 1 })).toEqual(['[0,10)=2 early']);
  });

  it.each(STORES)('emitEmpty skips what exceeds its limit, and goes on ($store)', ({ extra }) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const pipeline = tens({ emitEmpty: true, limits: { emptyWindows: 2 }, ...extra });
    const process = restart(pipeline, [at(1)], { away: HOUR });
    expect(process.play(at(HOUR))).toEqual(['[0,10)=1', '[3599980,3599990)=0', '[3599990,3600000)=0']);
    expect(warn).toHaveBeenCalledOnce();
  });

  it('a random stagger keeps its boundaries', () => {
    vi.spyOn(Math, 'random').mockReturnValueOnce(0.3).mockReturnValue(0.7);
    const process = restart(tens({ stagger: 'random' }), [at(4)]);
    expect(process.play(at(8), at(13))).toEqual(['[3,13)=2']);
  });
});

describe('the watermark options may change:', () => {
  it('a longer outOfOrder does not open a closed window again', () => {
    const onLate = vi.fn();
    const process = restart(tens(), [at(1), at(12)], { as: tens({ watermark: { outOfOrder: 50 }, onLate }) });
    expect([...process.play(at(3)), ...process.complete()]).toEqual(['[10,20)=1']);
    expect(onLate).toHaveBeenCalledOnce();
  });

  it.each([
    ['another partitionBy', { partitionBy: 'key' }, { partitionBy: () => 'all' }],
    ['no partitionBy', { partitionBy: 'key' }, { idleAfter: HOUR }],
    ['a shorter list', { partitionBy: 'key', partitions: ['old', 'gone'] }, { partitionBy: 'key' }],
  ])('under %s, partitions that cannot come back hold nothing back', (_change, before, after) => {
    const process = restart(tens({ watermark: before }), [at(1, 'old')], { as: tens({ watermark: after }) });
    expect(process.play(at(10, 'old'))).toEqual(['[0,10)=1']);
  });

  it('an idleAfter that is new closes the restored window', () => {
    const process = restart(tens(), [at(1)], { as: tens({ watermark: { idleAfter: 50 } }) });
    expect(process.play({ wait: 50 })).toEqual(['[0,10)=1']);
  });
});

describe.each(STORES)('on $store, an option that is new covers the restored windows:', ({ extra }) => {
  const steps = [at(1, 'a'), at(11, 'b')];
  const keyed = (make: (options: any) => any, options: object, added: object) =>
    restart(counting(make, { time: 'time', key: 'key', ...options, ...extra }), steps, {
      as: counting(make, { time: 'time', key: 'key', ...options, ...extra, ...added }),
    });

  it.each<[string, (options: any) => any, object, string[]]>([
    ['cumulate', cumulate, { size: 30, step: 10 }, ['a [0,20)=1 early', 'b [0,20)=1 early']],
    ['hop', hop, { size: 20, slide: 10 }, ['a [0,20)=1 early', 'b [0,20)=1 early']],
    ['sessions', session, { gap: 20 }, ['a [1,21)=1 early', 'b [11,31)=1 early']],
  ])('live shows them at its first tick, in %s', (_name, make, options, shown) => {
    expect(keyed(make, options, { live: 5 }).play({ wait: 5 })).toEqual(shown);
  });

  it("emitEmpty with keys: 'seen' knows their keys", () => {
    const process = keyed(tumblingEventTime, { size: 10 }, { emitEmpty: { keys: 'seen' } });
    expect(process.play(at(30, 'c'))).toEqual(['b [10,20)=1', 'b [20,30)=0']);
  });

  it('markPartial does not take them for partial', () => {
    const process = keyed(tumblingEventTime, { size: 10 }, { markPartial: true });
    expect(process.results(at(20, 'b'))).toEqual([expect.not.objectContaining({ partial: true })]);
  });
});

it.each<[string, (options: any) => any, object]>([
  ['tumbling windows', tumblingEventTime, { size: 10 }],
  ['sessions', session, { gap: 9 }],
])('an emitFinal that is new repeats the last results of restored %s', (_name, make, lengths) => {
  const options = { ...lengths, time: 'time', key: 'key', allowedLateness: 5 };
  const as = counting(make, { ...options, emitFinal: true });
  const process = restart(counting(make, options), [at(1, 'a'), at(11, 'b')], { as });
  expect(process.results(at(15, 'b'))).toMatchObject([{ key: 'a', value: 1, final: true }]);
});

describe.each(STORES)('on $store, restored state counts towards', ({ extra }) => {
  const steps = [at(1, 'a'), at(2, 'b'), at(3, 'c')];
  const collecting = (limits?: object) => tens({ key: 'key', aggregate: agg.collect(), limits, ...extra });

  it.each(['windows', 'events'])('limits.%s', (name) => {
    const full = restart(collecting(), steps, { as: collecting({ [name]: 3 }) });
    expect(full.play()).toEqual([]);
    expectError(
      thrownBy(() => full.play(at(4, 'd'))),
      'LIMIT_EXCEEDED',
      new RegExp(name),
    );
    const tooSmall = restart(collecting(), steps, { as: collecting({ [name]: 2 }) });
    expectError(thrownBy(tooSmall.play), 'LIMIT_EXCEEDED', new RegExp(name));
  });
});
