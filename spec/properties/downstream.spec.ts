import fc from 'fast-check';
import { filter } from 'rxjs';
import { agg, liveWindows, tumblingEventTime, windowTime, windowTopN } from 'rxjs-event-time';
import { expect, it } from 'vitest';
import { drive, ON_PANES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';
import { captureWarnings } from '../support/warnings.js';
import {
  gridShapes,
  operatorFor,
  queries,
  queriesOf,
  recompute,
  SEEDED,
  streams,
  type Event,
  type Query,
} from './model.js';

// A ranking warns behind an early hop or cumulate, which these properties cover too.
captureWarnings();

const earlies = fc.constantFrom(undefined, 'event', 1, 4);
const sumOf = (events: Event[]) => events.reduce((total, event) => total + (event.value ?? 0), 0);
const name = ({ start, end }: { start: number; end: number }) => `[${start},${end})`;

/** The clock moves 1 ms with each event. */
function play(query: Query, events: Event[], extra: object, ...then: any[]) {
  const clock = new ManualClock();
  const run = drive(operatorFor(query, { aggregate: agg.sum<Event>('value'), clock, ...extra }), ...then);
  for (const event of events) {
    run.send(event);
    clock.advanceTo(clock.time + 1);
  }
  if (run.complete().error) throw run.error;
  expect(clock.timers).toEqual([]);
  return run.results;
}

/** A session that expired and then formed again with the same bounds is one row, the later. */
const lastOfEach = (query: Query, events: Event[]) => [
  ...new Map(
    recompute(query, events, sumOf).windows.map((window) => [window.key + name(window), window]),
  ).values(),
];

it('the last table of liveWindows is a recomputation from the events taken, whatever the disorder, early and lateness', () => {
  fc.assert(
    fc.property(
      queries,
      streams,
      earlies,
      fc.constantFrom({}, ON_PANES),
      fc.constantFrom(Infinity, 7, 30),
      (query, events, early, extra, keep) => {
        const table = play(query, events, { early, ...extra }, liveWindows({ keep })).at(-1) ?? [];
        const windows = lastOfEach(query, events);
        const newest = Math.max(...windows.map(({ end }) => end));
        const expected = windows
          .filter(({ end }) => end > newest - keep)
          .map((window) => `${window.key}${name(window)}=${sumOf(window.events)}`);
        expect(table.map((row: any) => `${row.key}${name(row.window)}=${row.value}`).sort()).toEqual(
          expected.sort(),
        );
        expect(table.map((row: any) => row.window)).toEqual(
          table.map((row: any) => row.window).sort((a: any, b: any) => a.end - b.end || a.start - b.start),
        );
      },
    ),
    SEEDED,
  );
});

it('timed early results are the same on slices and on panes', () => {
  const sorted = (results: any[]) => results.map((result) => JSON.stringify(result)).sort();
  fc.assert(
    fc.property(queriesOf(gridShapes), streams, fc.constantFrom(1, 3, 10), (query, events, early) => {
      expect(sorted(play(query, events, { early }))).toEqual(
        sorted(play(query, events, { early, ...ON_PANES })),
      );
    }),
    SEEDED,
  );
});

it('the last ranking of each window is that of its last results', () => {
  fc.assert(
    fc.property(queries, streams, earlies, fc.constantFrom(1, 2), (query, events, early, n) => {
      const table =
        play(query, events, { early }, windowTopN({ n }), liveWindows({ keep: Infinity })).at(-1) ?? [];
      const expected: Record<string, string[]> = {};
      for (const window of lastOfEach(query, events).sort(
        (a, b) => sumOf(b.events) - sumOf(a.events) || a.key.localeCompare(b.key),
      )) {
        const ranking = (expected[name(window)] ??= []);
        if (ranking.length < n) ranking.push(`${ranking.length + 1} ${window.key}=${sumOf(window.events)}`);
      }
      const actual = table.map((row: any) => [
        name(row.window),
        row.value.map((each: any) => `${each.rank} ${each.key}=${each.value}`),
      ]);
      expect(Object.fromEntries(actual)).toEqual(expected);
    }),
    SEEDED,
  );
});

it('an outer window takes every on-time inner result, and none is late', () => {
  fc.assert(
    fc.property(queries, streams, fc.integer({ min: 1, max: 30 }), (query, events, size) => {
      // Those would count twice, and are refused.
      fc.pre(query.shape.kind !== 'session' || !query.lateness);
      const onTime = filter((result: any) => result.timing === 'onTime');
      const outer = tumblingEventTime<any>({ size, time: windowTime, onLate: () => expect.unreachable() });
      const taken = play(query, events, {}, onTime, outer).flatMap((result) => result.value);
      expect(taken).toEqual(play(query, events, {}, onTime));
    }),
    SEEDED,
  );
});
