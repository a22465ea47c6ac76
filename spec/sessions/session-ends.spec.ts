import {
  agg,
  session,
  sessionProcessingTime,
  triggers,
  tumblingEventTime,
  windowTime,
  windowTopN,
} from 'rxjs-event-time';
import { describe, expect, it, vi } from 'vitest';
import { drive, expectError, label, resultsOf, thrownBy } from '../support/drive.js';
import { itHasManners } from '../support/manners.js';

const make = (more?: object) =>
  session<any, number>({ gap: 5, maxLength: 100, time: 'time', aggregate: agg.count(), ...more });
const isOut = (event: any) => event.out;

describe('A session with maxLength or endWhen', () => {
  itHasManners(make);

  it('is cut every 100 ms if it never pauses', () => {
    const times = Array.from({ length: 25 }, (_, index) => index * 10);
    expect(resultsOf(times, make({ gap: 30 })).map(label)).toEqual([
      '[0,100)=10',
      '[100,200)=10',
      '[200,270)=5',
    ]);
  });

  it('is cut at maxLength, even if that is shorter than the gap or than the last millisecond', () => {
    const events = [0, { time: 1.5, out: true }, 7];
    expect(resultsOf(events, make({ maxLength: 2, endWhen: isOut })).map(label)).toEqual([
      '[0,2)=2',
      '[7,9)=1',
    ]);
  });

  it('names in replaces the longer window that a trigger showed before the logout', () => {
    const run = drive(make({ endWhen: isOut, trigger: triggers.count(1) })).send(1, { time: 2, out: true });
    expect(run.results.map(label)).toEqual(['[1,6)=1 early', '[1,3)=2 early']);
    expect(run.results[1].replaces).toEqual([{ start: 1, end: 6 }]);
  });

  it('moves the timer of a trigger to its new end', () => {
    const run = drive(make({ gap: 50, endWhen: isOut, trigger: triggers.watermark() }));
    expect(run.send(1, { time: 2, out: true }, 3).take()).toEqual(['[1,3)=2']);
  });

  it('gives an event with a refused value to onInvalid, unless it is late', () => {
    const [onInvalid, onLate] = [vi.fn(), vi.fn()];
    const events = [
      { time: 1, value: 2 },
      { time: 3, value: 4 },
      { time: 4, value: 'x', out: true },
      { time: 2, value: 'late' },
    ];
    const sessions = make({ endWhen: isOut, aggregate: agg.sum<any>('value'), onInvalid, onLate });
    expect(resultsOf(events, sessions).map(label)).toEqual(['[1,8)=6']);
    expect([onInvalid.mock.calls.map(([event]) => event), onLate.mock.calls.map(([event]) => event)]).toEqual(
      [[events[2]], [events[3]]],
    );
  });

  it('leaves nothing late for an outer window, and is ranked', () => {
    const outer = tumblingEventTime<any, number>({ size: 10, time: windowTime, aggregate: agg.sum('value') });
    const inner = make({ maxLength: 4, watermark: { outOfOrder: 10 } });
    expect(drive(inner, outer).send(4, 0, 2, 8, 40).take()).toEqual(['[0,10)=3', '[10,20)=1']);
    expect(drive(inner, windowTopN({ n: 1 })).send(4, 0, 2, 8, 40).results).toHaveLength(3);
  });

  it('counts the events that wait and those in its sessions towards limits.events', () => {
    const run = drive(
      make({ aggregate: agg.collect(), limits: { events: 5 }, watermark: { outOfOrder: 2 } }),
    );
    expect(run.send(0, 1, 2, 3, 4).error).toBeUndefined();
    expectError(run.send(5).error, 'LIMIT_EXCEEDED', /^session: limits.events \(5\)/);
  });

  it('turns an exception in endWhen into an error notification', () => {
    const endWhen = () => {
      throw new Error('boom');
    };
    expect(drive(make({ endWhen })).send(1).error.message).toBe('boom');
  });

  it.each([
    [{ allowedLateness: 5 }, /maxLength and allowedLateness exclude each other/],
    [{ early: 'event' }, /maxLength and early exclude each other/],
    [{ maxLength: undefined, endWhen: isOut, live: '1s' }, /endWhen and live exclude each other/],
    [{ maxLength: 0 }, /maxLength must be finite and above 0/],
    [{ endWhen: 'out' }, /endWhen must be a function/],
    [{ trigger: { onElement: () => 'fire' } }, /trigger needs an onMerge method/],
  ])('refuses %o when it is made', (more, message) => {
    expectError(
      thrownBy(() => make(more)),
      'INVALID_OPTION',
      message,
    );
  });

  it('refuses early on processing time too', () => {
    const error = thrownBy(() => sessionProcessingTime({ gap: 5, maxLength: 9, early: 1 }));
    expectError(error, 'INVALID_OPTION', /^sessionProcessingTime: maxLength and early/);
  });
});
