// Each join against a model that keeps every event and searches them all, step by step.
import fc from 'fast-check';
import { connect, from, toArray } from 'rxjs';
import { asOfJoin, intervalJoin, windowJoin } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { ON_PANES } from '../support/drive.js';
import { driveJoin, KEYED, UNKEYED, type Join } from './drive-join.js';

type Side = 'left' | 'right';

interface Event {
  id: number;
  side: Side;
  key: string | null | undefined;
  time: number;
}

/** An event, or the completion of a side. */
type Step = Event | Side;

/** A step with the join's watermark before and after it. */
interface Moment {
  event?: Event;
  before: number;
  after: number;
}

const opposite = (side: Side): Side => (side === 'left' ? 'right' : 'left');
const isOuter = (type: string, side: Side) => type === side || type === 'full';

const moves = fc.array(
  fc.record({
    side: fc.constantFrom<Side>('left', 'right'),
    ahead: fc.nat(4),
    lag: fc.oneof(fc.constant(0), fc.nat(12)),
    key: fc.constantFrom('a', 'a', 'a', 'b', 'b', null, undefined),
  }),
  { maxLength: 50, size: 'max' },
);

/** Any interleaving, in which one side may complete well before the other. */
const runs = fc.record({
  keyed: fc.constantFrom(true, true, false),
  outOfOrder: fc.constantFrom(0, 3, 12, Infinity),
  steps: fc
    .tuple(moves, fc.constantFrom<Side>('left', 'right'), fc.nat(100))
    .map(([list, first, completesAt]): Step[] => {
      let newest = -20;
      const events = list.map(({ side, ahead, lag, key }, id) => {
        newest += ahead;
        return { id, side, key, time: newest - lag };
      });
      const rest = events.slice(completesAt).filter(({ side }) => side !== first);
      return [...events.slice(0, completesAt), first, ...rest, opposite(first)];
    }),
});

type Run = typeof runs extends fc.Arbitrary<infer R> ? R : never;

function momentsOf({ steps, outOfOrder }: Run): Moment[] {
  const watermarks = { left: -Infinity, right: -Infinity };
  const least = () => Math.min(watermarks.left, watermarks.right);
  return steps.map((step) => {
    const before = least();
    if (typeof step === 'string') watermarks[step] = Infinity;
    else watermarks[step.side] = Math.max(watermarks[step.side], step.time - outOfOrder);
    return { event: typeof step === 'string' ? undefined : step, before, after: least() };
  });
}

const sameKey = ({ keyed }: Run, a: Event, b: Event) => !keyed || (a.key != null && a.key === b.key);
const crosses = ({ before, after }: Moment, time: number) => before <= time && time < after;
const pairOf = ({ keyed }: Run, time: number, left?: Event, right?: Event) => ({
  key: keyed ? (left ?? right)!.key : undefined,
  time,
  left,
  right,
});
const inAnyOrder = (results: unknown[]) => results.map((result) => JSON.stringify(result)).sort();

/** What each step emits, and whom it reports late. */
function play(join: Join, options: object, { keyed, outOfOrder, steps }: Run) {
  const late: unknown[] = [];
  const run = driveJoin(join, {
    ...(keyed ? KEYED : UNKEYED),
    ...options,
    watermark: { outOfOrder },
    onLate: (event: Event, lateness: object) => late.push({ event, ...lateness }),
  });
  const results = steps.map((step) => {
    if (typeof step !== 'string') run[step.side](step);
    else (step === 'left' ? run.source : run.rightSource).complete();
    return run.results.splice(0);
  });
  expect([run.error, run.completed]).toEqual([undefined, true]);
  return { results, late };
}

const reportOf = ({ event, before }: Moment) => ({
  event,
  time: event!.time,
  watermark: before,
  side: event!.side,
});
const isBehind = ({ event, before }: Moment) => event !== undefined && event.time < before;
const settings = { seed: 15, numRuns: 400 };
const types = fc.constantFrom('inner', 'left', 'right', 'full');

describe('For any interleaving, with late events, ties and missing keys', () => {
  it('intervalJoin gives what a search of all events gives, in the same steps', () => {
    const property = fc.property(
      runs,
      types,
      fc.integer({ min: -9, max: 6 }),
      fc.nat(9),
      (run, type, low, width) => {
        const high = low + width;
        const matches = (a: Event, b: Event) => {
          const difference = a.side === 'left' ? b.time - a.time : a.time - b.time;
          return a.side !== b.side && sameKey(run, a, b) && difference >= low && difference <= high;
        };
        const taken: Event[] = [];
        const expected = momentsOf(run).map((moment) => {
          const { event } = moment;
          const results = [];
          if (event && !isBehind(moment)) {
            for (const match of taken.filter((other) => matches(event, other))) {
              const [left, right] = event.side === 'left' ? [event, match] : [match, event];
              results.push(pairOf(run, Math.max(left.time, right.time), left, right));
            }
            taken.push(event);
          }
          for (const alone of taken.filter(({ side }) => isOuter(type, side))) {
            const deadline = alone.time + Math.max(0, alone.side === 'left' ? high : -low);
            if (!crosses(moment, deadline) || taken.some((other) => matches(alone, other))) continue;
            results.push(
              alone.side === 'left' ? pairOf(run, deadline, alone) : pairOf(run, deadline, undefined, alone),
            );
          }
          return results;
        });

        const { results, late } = play(intervalJoin, { type, between: [low, high] }, run);
        expect(results.map(inAnyOrder)).toEqual(expected.map(inAnyOrder));
        expect(late).toEqual(momentsOf(run).filter(isBehind).map(reportOf));
        const alone = results.flat().filter(({ left, right }) => !left || !right);
        expect(alone.map(({ time }) => time)).toEqual(alone.map(({ time }) => time).sort((a, b) => a - b));
      },
    );
    fc.assert(property, settings);
  });

  it('asOfJoin gives what a search of all events gives, in the same steps and order', () => {
    const withins = fc.constantFrom(undefined, 0, 2, 7);
    const property = fc.property(runs, fc.constantFrom('inner', 'left'), withins, (run, type, within) => {
      const taken: Event[] = [];
      const expected = momentsOf(run).map((moment) => {
        const { event } = moment;
        if (event && (event.side === 'right' || !isBehind(moment))) taken.push(event);
        taken.sort((a, b) => a.time - b.time);
        const released = taken.filter(({ side, time }) => side === 'left' && crosses(moment, time));
        return released.flatMap((left) => {
          const isYoungEnough = ({ time }: Event) =>
            time <= left.time && left.time - time <= (within ?? Infinity);
          const right = taken
            .filter((each) => each.side === 'right' && sameKey(run, left, each) && isYoungEnough(each))
            .at(-1);
          return right || type === 'left' ? [pairOf(run, left.time, left, right)] : [];
        });
      });

      const { results, late } = play(asOfJoin, { type, within }, run);
      expect(results).toEqual(expected);
      expect(late).toEqual(momentsOf(run).filter(isBehind).map(reportOf));
    });
    fc.assert(property, settings);
  });

  it('windowJoin gives what a search of all events gives, in the same steps, on slices and on panes', () => {
    const grids = fc.constantFrom<any>({ size: 10 }, { size: 12, slide: 4 }, { size: 12, step: 4 });
    const stores = fc.constantFrom({}, ON_PANES);
    const property = fc.property(
      runs,
      types,
      grids,
      fc.constantFrom(0, 6),
      stores,
      (run, type, grid, lateness, store) => {
        const windows = windowsOf(grid);
        const groupOf = ({ key, side }: Event) => (!run.keyed ? '' : (key ?? `${key} ${side}`));
        const taken: Event[] = [];
        const resultOf = (window: Window, member: Event, timing: string, watermark: number) => {
          const group = taken.filter((each) => holds(window, each) && groupOf(each) === groupOf(member));
          return joinedResult(run, type, window, group, timing, window.end + lateness <= watermark);
        };
        const expectedLate: unknown[] = [];
        const expected = momentsOf(run).map((moment) => {
          const { event, before, after } = moment;
          const results = [];
          if (event) {
            const open = windows.filter((window) => holds(window, event) && window.end + lateness > before);
            if (open.length) taken.push(event);
            else expectedLate.push(reportOf(moment));
            for (const window of open)
              if (window.end <= before) results.push(...resultOf(window, event, 'late', before));
          }
          for (const window of windows.filter(({ end }) => before < end && end <= after)) {
            const members = new Map(
              taken.filter((each) => holds(window, each)).map((each) => [groupOf(each), each]),
            );
            for (const member of members.values()) results.push(...resultOf(window, member, 'onTime', after));
          }
          return results;
        });

        const { results, late } = play(
          windowJoin,
          { type, ...grid, allowedLateness: lateness, ...store },
          run,
        );
        expect(results.map(inAnyOrder)).toEqual(expected.map(inAnyOrder));
        expect(late).toEqual(expectedLate);
      },
    );
    fc.assert(property, { ...settings, numRuns: 250 });
  });

  it('windowJoin with a gap merges the sessions of both sides', () => {
    const property = fc.property(runs, types, fc.integer({ min: 1, max: 6 }), (given, type, gap) => {
      const run = { ...given, outOfOrder: Infinity };
      const groupOf = ({ key, side }: Event) => (!run.keyed ? '' : (key ?? `${key} ${side}`));
      const events = run.steps.filter((step) => typeof step !== 'string').sort((a, b) => a.time - b.time);
      const sessions: Event[][] = [];
      for (const event of events) {
        const open = sessions.find(
          (each) => groupOf(each[0]) === groupOf(event) && event.time <= each.at(-1)!.time + gap,
        );
        if (open) open.push(event);
        else sessions.push([event]);
      }
      const expected = sessions.flatMap((each) =>
        joinedResult(run, type, { start: each[0].time, end: each.at(-1)!.time + gap }, each, 'onTime', true),
      );
      expect(inAnyOrder(play(windowJoin, { type, gap }, run).results.flat())).toEqual(inAnyOrder(expected));
    });
    fc.assert(property, { ...settings, numRuns: 150 });
  });

  it.each<[string, Join, object]>([
    ['intervalJoin', intervalJoin, { between: [-2, 5], type: 'full' }],
    ['asOfJoin', asOfJoin, { type: 'left', within: 4 }],
    ['windowJoin', windowJoin, { size: 10, type: 'full' }],
  ])('%s of one shared source with itself equals that of two copies', (_name, join, own) => {
    const options = { ...KEYED, ...own, watermark: { outOfOrder: 12 } };
    const property = fc.property(runs, ({ steps }) => {
      const events = steps.filter((step) => typeof step !== 'string');
      const results: unknown[][] = [];
      const keep = (all: unknown[]) => results.push(inAnyOrder(all));
      from(events)
        .pipe(
          connect((shared) => shared.pipe(join(shared, options))),
          toArray(),
        )
        .subscribe(keep);
      from(events)
        .pipe(join(from(events), options), toArray())
        .subscribe(keep);
      expect(results).toHaveLength(2);
      expect(results[0]).toEqual(results[1]);
    });
    fc.assert(property, { ...settings, numRuns: 60 });
  });
});

interface Window {
  start: number;
  end: number;
}

const holds = ({ start, end }: Window, { time }: Event) => start <= time && time < end;

function windowsOf({ size, slide = size, step = size }: Record<string, number>): Window[] {
  const windows = [];
  for (let start = -60; start < 200; start += slide) {
    for (let length = step; length <= size; length += step) windows.push({ start, end: start + length });
  }
  return windows;
}

/** The result of one key's events in a window, or none if a side that `type` asks for is empty. */
function joinedResult(
  run: Run,
  type: string,
  window: Window,
  group: Event[],
  timing: string,
  final: boolean,
) {
  const eventsOf = (side: Side) =>
    group.filter((event) => event.side === side).sort((a, b) => a.time - b.time);
  const value = { left: eventsOf('left'), right: eventsOf('right') };
  const lacks = (side: Side) => !value[side].length && !isOuter(type, opposite(side));
  if (lacks('left') || lacks('right')) return [];
  return [{ window, key: run.keyed ? group[0].key : undefined, value, timing, final }];
}
