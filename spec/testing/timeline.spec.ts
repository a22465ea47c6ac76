import { map, merge, of, tap } from 'rxjs';
import { agg, tumblingEventTime, tumblingProcessingTime } from 'rxjs-event-time';
import * as kit from 'rxjs-event-time/testing';
import { describe, expect, expectTypeOf, it } from 'vitest';
import { failureOf } from './failure.js';

const { windowMarbles } = kit;
const counts = { size: 10, time: 'time', aggregate: agg.count() } as const;

describe('windowMarbles', () => {
  const RIGHT = { results: '-----p-q-----|', late: '-----------d--' };
  // prettier-ignore
  const lateness = ({ results, late }: typeof RIGHT) => (helpers: kit.WindowMarbleHelpers) => {
    const { events, watermarks, expectWindows, onLate, expectLate } = helpers;
    const source = events(       '-a-b---c---d-|', { a: 2, b: 7, c: 4, d: 5 });
    const scheduler = watermarks('-----w---x----', { w: 10, x: 15 });
    const counts = source.pipe(
      tumblingEventTime({ size: 10, time: 'time', allowedLateness: 5, aggregate: agg.count(), scheduler, onLate }),
    );
    expectWindows(counts).toBe(results, { p: '[0,10) 2', q: '[0,10) 3 late' });
    expectLate(late);
  };

  it('is the only export', () => {
    expect(Object.keys(kit)).toEqual(['windowMarbles']);
  });

  it('passes when the diagrams are right', () => {
    expect(() => windowMarbles(lateness(RIGHT))).not.toThrow();
  });

  it.each([
    ['a frame early', '----p--q-----|', 4],
    ['a frame late', '-----p--q----|', 7],
    ['in the wrong order', '-----q-p-----|', 5],
    ['one short', '-----p-------|', 7],
    ['one too many', '-----p-q-q---|', 9],
    ['without the completion', '-----p-q------', 13],
    ['with an error for the completion', '-----p-q-----#', 13],
    ['with a value for the completion', '-----p-q-----q', 13],
    ['empty', '', 5],
  ])('fails when the expected results are %s', (_how, results, frame) => {
    const { message } = failureOf(lateness({ ...RIGHT, results }));
    expect(message).toContain(`expectWindows: the diagrams differ at frame ${frame}.`);
  });

  it.each([
    ['none', '--------------', 11],
    ['another event', '-----------c--', 11],
    ['a frame early', '----------d---', 10],
    ['one too many', '-----------dd-', 12],
  ])('fails when the expected late events are %s', (_how, late, frame) => {
    const { message } = failureOf(lateness({ ...RIGHT, late }));
    expect(message).toContain(`expectLate: the diagrams differ at frame ${frame}.`);
  });

  it('puts the default clock and its own on virtual time', () => {
    windowMarbles(({ events, expectWindows, clock }) => {
      for (const options of [{}, { clock }]) {
        const results = events('1s a 59m b').pipe(tumblingProcessingTime({ size: '1h', ...options }));
        expectWindows(results).toBe('60m p', { p: '[0,3600000) [a, b]' });
      }
    });
  });

  it('subscribes and unsubscribes as the marbles say', () => {
    windowMarbles(({ events, expectWindows, expectSubscriptions }) => {
      const source = events('-a-b-c', { a: 1, b: 11, c: 21 });
      expectWindows(source.pipe(tumblingEventTime(counts)), '--^----!').toBe('-----p', { p: '[0,10) 1' });
      expectSubscriptions(source.subscriptions).toBe('--^----!');
    });
  });

  it("passes RxJS's helpers along", () => {
    windowMarbles(({ hot, cold, time, expectObservable, expectWindows }) => {
      const source = hot('a-^-b-|', { a: { time: 1 }, b: { time: 2 } });
      expectWindows(source.pipe(tumblingEventTime(counts))).toBe('----(p|)', { p: '[0,10) 1' });
      expectObservable(cold('-x|')).toEqual(cold('-x|'));
      expect(time('---|')).toBe(3);
    });
  });

  it('checks what is expected so far on flush', () => {
    let wentOn = false;
    const { name } = failureOf(({ events, expectWindows, flush }) => {
      expectWindows(events('-a')).toBe('--a');
      flush();
      wentOn = true;
    });
    expect([name, wentOn]).toEqual(['AssertionError', false]);
  });
});

describe('events', () => {
  it('makes a time of a primitive or a date, and takes an object as the event', () => {
    const seen: unknown[] = [];
    const whole = { at: 4 };
    const date = new Date(3);
    windowMarbles(({ events }) => {
      events('abcde', { a: 1, b: '2025-01-01', c: date, d: whole, e: null }).subscribe((event) =>
        seen.push(event),
      );
      expectTypeOf(events('a', { a: 1 })).toEqualTypeOf<kit.MarbleSource<{ time: number }>>();
      expectTypeOf(events('a', { a: whole })).toEqualTypeOf<kit.MarbleSource<{ at: number }>>();
    });
    expect(seen).toEqual([{ time: 1 }, { time: '2025-01-01' }, { time: date }, whole, { time: null }]);
    expect(seen[3]).toBe(whole);
  });

  it('gives each event the time of its frame when there are no values', () => {
    windowMarbles(({ events, expectObservable }) => {
      const times = events('-a(ab) 1s c|').pipe(map(({ time }) => time));
      expectObservable(times).toBe('-x(yy) 1s z|', { x: 1, y: 2, z: 1006 });
    });
  });
});

describe('watermarks', () => {
  it.each(['', '---'])("moves after a frame's events, even those of a subscription in that frame", (wait) => {
    const order: unknown[] = [];
    windowMarbles(({ events, watermarks, expectWindows }) => {
      watermarks(`${wait}(wx)y`, { w: 1, x: 2, y: 3 }).watermark$.subscribe((time) => order.push(time));
      expectWindows(events('a---b').pipe(tap(() => order.push('event'))), `${wait}^`).toBe(`${wait}a---b`);
    });
    expect(order).toEqual(['event', 1, 2, 'event', 3]);
  });

  it('takes any timestamp, and ends event time at a bar', () => {
    windowMarbles(({ watermarks, expectObservable }) => {
      const scheduler = watermarks('-w-x-|', { w: new Date(5), x: '1970-01-01T00:00:01Z' });
      expectObservable(scheduler.watermark$).toBe('-w-x-(y|)', { w: 5, x: 1000, y: Infinity });
    });
  });
});

describe('expectLate', () => {
  const late =
    (marbles: string, values?: Record<string, unknown>, change = (event: { time: number }) => event) =>
    ({ events, expectWindows, onLate, expectLate }: kit.WindowMarbleHelpers) => {
      expectLate(marbles, values);
      const source = merge(events('a-b', { a: 20, b: 5 }), events('---c', { c: 5 }));
      expectWindows(source.pipe(map(change), tumblingEventTime({ ...counts, onLate }))).toBe('');
    };

  it('tells apart two events of one time, from any source', () => {
    windowMarbles(late('--bc'));
    expect(failureOf(late('--cb')).message).toContain('differ at frame 2');
  });

  it('knows a copy of an event by its contents', () => {
    const copy = (event: { time: number }) => ({ ...event });
    windowMarbles(late('--bc', undefined, copy));
    expect(failureOf(late('--ac', undefined, copy)).message).toContain('differ at frame 2');
  });

  it('takes a time or some fields for an event that was changed on the way', () => {
    const tag = (event: { time: number }) => ({ ...event, tagged: true });
    windowMarbles(late('--xy', { x: 5, y: { tagged: true } }, tag));
    expect(failureOf(late('--bc', undefined, tag)).message).toContain('A = {time: 5, tagged: true}');
    expect(failureOf(late('--xx', { x: 6 }, tag)).message).toContain('differ at frame 2');
  });

  it('sees an event that is late during subscription', () => {
    windowMarbles(({ expectWindows, onLate, expectLate }) => {
      const results = of({ time: 20 }, { time: 1 }).pipe(tumblingEventTime({ ...counts, onLate }));
      expectWindows(results).toBe('(p|)', { p: '[20,30) 1' });
      expectLate('x', { x: 1 });
    });
  });
});
