import fc from 'fast-check';
import { agg, liveWindows, rollup, windowTopN, type TimeWindow } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { drive, resultsOf, STORES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';
import {
  operatorFor,
  queries,
  recompute,
  SEEDED,
  streams,
  windowsOf,
  type Event,
  type Query,
} from './model.js';

const HALF_HOUR = 1_800_000;
const CLOCKS_GO_BACK = Date.parse('2024-10-27T01:00Z');

interface Case {
  query: Query;
  events: Event[];
  /** How many units of time pass on the clock after each event. */
  pauses: number[];
  period: number | 'event';
  idleAfter: number | undefined;
  rolledUp: boolean;
  /** The length of the unit in ms, and the zone. In a zone, the stream runs across a clock change. */
  unit: number;
  timeZone: string | undefined;
}

function inMadrid(plain: Case): Case {
  const shape: any = { ...plain.query.shape };
  if (shape.kind === 'hop') shape.size = shape.slide * Math.min(Math.ceil(shape.size / shape.slide), 6);
  for (const name of ['size', 'slide', 'step', 'offset', 'gap']) {
    if (typeof shape[name] === 'number') shape[name] *= HALF_HOUR;
  }
  const { outOfOrder, lateness } = plain.query;
  return {
    ...plain,
    query: { shape, outOfOrder: outOfOrder * HALF_HOUR, lateness: lateness * HALF_HOUR },
    events: plain.events.map((event) => ({
      ...event,
      time: CLOCKS_GO_BACK + event.time * HALF_HOUR,
      gap: event.gap * HALF_HOUR,
    })),
    unit: HALF_HOUR,
    timeZone: 'Europe/Madrid',
  };
}

const plainCases: fc.Arbitrary<Case> = fc.record({
  query: queries,
  // Whole units, so that no window closes between two steps of the clock.
  events: streams.map((events) =>
    events.slice(0, 30).map((event) => ({ ...event, time: Math.floor(event.time) })),
  ),
  pauses: fc.array(fc.constantFrom(0, 0, 0, 1, 3, 9), { minLength: 30, maxLength: 30 }),
  period: fc.constantFrom(1, 3, 'event' as const),
  idleAfter: fc.constantFrom(undefined, 2, 5),
  rolledUp: fc.boolean(),
  unit: fc.constant(1),
  timeZone: fc.constant(undefined),
});

interface Row extends TimeWindow {
  key: string;
  total: number;
}

/** Every window of every key, from the events taken so far. */
class Recomputation {
  watermark = -Infinity;
  #newest = -Infinity;
  #rows: Row[] = [];

  constructor(readonly of: Case) {}

  add(event: Event) {
    const { shape, lateness, outOfOrder } = this.of.query;
    const isAlive = ({ end }: TimeWindow) => end + lateness > this.watermark;
    for (const key of this.of.rolledUp ? [{ key: event.key }, {}] : [event.key]) {
      for (const { start, end } of this.#windowsOf(event)) {
        const joins = (row: Row) =>
          shape.kind === 'session'
            ? row.start <= end && start <= row.end
            : row.start === start && row.end === end;
        const parts = this.#rows.filter(
          (row) => row.key === JSON.stringify(key) && isAlive(row) && joins(row),
        );
        const row = {
          key: JSON.stringify(key),
          start: Math.min(start, ...parts.map((part) => part.start)),
          end: Math.max(end, ...parts.map((part) => part.end)),
          total: parts.reduce((total, part) => total + part.total, weightOf(event)),
        };
        if (isAlive(row)) this.#rows = [...this.#rows.filter((other) => !parts.includes(other)), row];
      }
    }
    this.#newest = Math.max(this.#newest, event.time);
    this.watermark = Math.max(this.watermark, this.#newest - outOfOrder);
  }

  staySilentFor(silence: number) {
    const { idleAfter = Infinity, unit, query } = this.of;
    if (silence < idleAfter * unit) return;
    this.watermark = Math.max(this.watermark, this.#newest - query.outOfOrder + silence);
  }

  current(): Row[] {
    const { shape } = this.of.query;
    const open = this.#rows.filter(({ end }) => end > this.watermark);
    const overlaps = shape.kind === 'cumulate' || (shape.kind === 'hop' && shape.slide < shape.size);
    if (!overlaps) return open;
    const [last] = this.#windowsOf({ time: Math.max(this.#newest, this.watermark) } as Event);
    return open.filter(({ end }) => end <= last.end);
  }

  /** In a zone, batch mode says where the windows lie. Other specs hold it to the calendar. */
  #windowsOf(event: Event): TimeWindow[] {
    const { query, timeZone } = this.of;
    if (!timeZone) return windowsOf(query.shape, event);
    return resultsOf([event], operatorFor(query, { timeZone })).map(({ window }) => window);
  }
}

const weightOf = (event: Event) => event.id + 1;
const windowName = ({ start, end }: TimeWindow) => `[${start},${end})`;
const nameOf = (row: Row) => `${windowName(row)} ${row.key}=${row.total}`;
const rowOf = ({ window, key, value }: any): Row => ({ ...window, key: JSON.stringify(key), total: value });
const isInOrder = (windows: TimeWindow[]) =>
  windows
    .slice(1)
    .every(({ start, end }, index) => (end - windows[index].end || start - windows[index].start) >= 0);

function checkPromise(each: Case, extra: object) {
  const { query, events, pauses, period, idleAfter, rolledUp, unit, timeZone } = each;
  const clock = new ManualClock();
  const operator = operatorFor(query, {
    key: rolledUp ? rollup('key') : 'key',
    aggregate: agg.sum(weightOf),
    watermark: { outOfOrder: query.outOfOrder, idleAfter: idleAfter && idleAfter * unit },
    live: period === 'event' ? period : period * unit,
    timeZone,
    clock,
    ...extra,
  });
  const bare = drive(operator);
  const ranked = drive(operator, windowTopN({ n: 2 }));
  const table = drive(operator, liveWindows({ keep: 1e12 }));
  const model = new Recomputation(each);
  const shown = new Set<string>();
  let staleSince = Infinity;

  const checkFollowers = (current: Row[]) => {
    const open = table.results.at(-1).filter(({ window }: any) => window.end > model.watermark);
    expect(open.map(rowOf).map(nameOf).sort()).toEqual(current.map(nameOf).sort());
    const rankings = new Map(ranked.results.map(({ window, value }) => [windowName(window), value]));
    for (const name of new Set(current.map(windowName))) {
      const totals = current.filter((row) => windowName(row) === name).map(({ total }) => total);
      expect(rankings.get(name).map(({ value }: any) => value)).toEqual(
        totals.sort((a, b) => b - a).slice(0, 2),
      );
    }
  };

  /** If the input falls idle in the millisecond of a tick, either may come first, so that tick is not judged. */
  const check = (fellIdle = false) => {
    expect([bare.error, ranked.error, table.error]).toEqual([undefined, undefined, undefined]);
    const tick = bare.results
      .splice(0)
      .filter(({ timing }) => timing === 'early')
      .map(rowOf);
    const current = model.current();
    const owed = current.map(nameOf).filter((name) => !shown.has(name));
    if (tick.length > 0 && !fellIdle) {
      // Just what is new or has new events, and all of that.
      expect(tick.map(nameOf).sort()).toEqual(owed.sort());
      expect(isInOrder(tick)).toBe(true);
      checkFollowers(current);
    }
    for (const row of tick) shown.add(nameOf(row));
    staleSince = tick.length > 0 || owed.length === 0 ? Infinity : Math.min(staleSince, clock.time);
    expect(clock.time - staleSince).toBeLessThan(period === 'event' ? 0 : period * unit);
  };

  for (const [index, event] of events.entries()) {
    for (const run of [bare, ranked, table]) run.send(event);
    model.add(event);
    check();
    for (let silence = unit; silence <= pauses[index] * unit; silence += unit) {
      clock.advanceTo(clock.time + unit);
      model.staySilentFor(silence);
      check(silence / unit === idleAfter);
    }
  }
}

describe.each(STORES)('on $store', ({ extra }) => {
  it('each tick of live brings the current windows, their rankings and their table up to date', () => {
    fc.assert(
      fc.property(plainCases, (each) => checkPromise(each, extra)),
      { ...SEEDED, numRuns: 200 },
    );
  });

  it('it does so across a clock change', () => {
    fc.assert(
      fc.property(plainCases, (each) => checkPromise(inMadrid(each), extra)),
      { ...SEEDED, numRuns: 25 },
    );
  });

  it('with emitFinal, the final results are every window as it ended up, each once and in window order', () => {
    fc.assert(
      fc.property(queries, streams, fc.constantFrom(undefined, 'event'), (query, events, live) => {
        const options = { aggregate: agg.sum(weightOf), emitFinal: true, live, ...extra };
        const finals = resultsOf(events, operatorFor(query, options))
          .filter(({ final }) => final)
          .map(rowOf);
        const expected = recompute(query, events, () => 0).windows.map(({ start, end, key, events }) => ({
          start,
          end,
          key: JSON.stringify(key),
          total: events.reduce((total, event) => total + weightOf(event), 0),
        }));
        expect(finals.map(nameOf).sort()).toEqual(expected.map(nameOf).sort());
        expect(isInOrder(finals)).toBe(true);
      }),
      SEEDED,
    );
  });

  it('with emitFinal and no event too late, they are the rows of batch mode', () => {
    fc.assert(
      fc.property(queries, streams, (query, events) => {
        const options = { aggregate: agg.sum(weightOf), ...extra };
        // No event of these streams lags by more than 40.
        const patient = operatorFor({ ...query, lateness: 41 }, { ...options, emitFinal: true });
        const batch = operatorFor({ ...query, outOfOrder: Infinity }, options);
        const finals = resultsOf(events, patient).filter(({ final }) => final);
        expect(finals.map(rowOf).map(nameOf).sort()).toEqual(
          resultsOf(events, batch).map(rowOf).map(nameOf).sort(),
        );
      }),
      { ...SEEDED, numRuns: 150 },
    );
  });
});

it('slices and panes agree on seen keys, partial windows and final results', () => {
  const onGrid = queries.filter(({ shape }) => shape.kind !== 'session');
  const options = {
    aggregate: agg.sum(weightOf),
    emitEmpty: { keys: 'seen' },
    markPartial: true,
    emitFinal: true,
  };
  fc.assert(
    fc.property(onGrid, streams, (query, events) => {
      const [slices, panes] = STORES.map(({ extra }) =>
        resultsOf(events, operatorFor(query, { ...options, ...extra })).map((result) =>
          JSON.stringify(result),
        ),
      );
      expect(slices.sort()).toEqual(panes.sort());
    }),
    { ...SEEDED, numRuns: 150 },
  );
});
