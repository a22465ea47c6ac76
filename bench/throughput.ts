import { deepStrictEqual } from 'node:assert';
import { agg, cumulate, hop, session, tumblingEventTime } from 'rxjs-event-time';
import type { Bar } from './chart.js';
import { gridChecksum, sessionChecksum, type Checksum } from './checksum.js';
import { hasJava, runFlink } from './flink.js';
import { collectGarbage, contender, race, type Contender } from './measure.js';
import { printComparisons, type Comparison } from './report.js';
import { groupByAndReduce, handWritten, type Summing } from './rivals.js';
import { makeStream, withDisorder, type Event } from './stream.js';

const SECOND = 1000;
const MINUTE = 60_000;
const query = { time: 'time', key: 'key', aggregate: agg.sum<Event>('value') } as const;
const tumbling = (outOfOrder = 0): Summing =>
  tumblingEventTime({ size: SECOND, watermark: { outOfOrder }, ...query });

/** For windows that end at each of the `count` seconds after a slice's start. */
const checksumOf = (events: readonly Event[], count: (start: number) => number): Checksum =>
  gridChecksum(events, SECOND, (start) =>
    Array.from({ length: count(start) }, (_, index) => start + (index + 1) * SECOND),
  );

function fewKeys(withFlink: boolean): { rows: Comparison[]; bars: Bar[] } {
  const events = makeStream(100);
  const expected = {
    tumbling: checksumOf(events, () => 1),
    hop: checksumOf(events, () => 60),
    cumulate: checksumOf(events, (start) => 60 - (start % MINUTE) / SECOND),
    session: sessionChecksum(events, 30),
  };
  const nanos = race({
    tumbling: contender(events, tumbling(), expected.tumbling),
    hand: contender(events, handWritten(SECOND), expected.tumbling),
    disorder: contender(withDisorder(events, 500), tumbling(500), expected.tumbling),
    hop: contender(events, hop({ size: MINUTE, slide: SECOND, ...query }), expected.hop),
    cumulate: contender(events, cumulate({ size: MINUTE, step: SECOND, ...query }), expected.cumulate),
    // The watermark lags by 1 ms, as Flink's does, so that an event at a session's very end still joins it.
    session: contender(
      events,
      session({ gap: 30, watermark: { outOfOrder: 1 }, ...query }),
      expected.session,
    ),
    usual: contender(events, groupByAndReduce(SECOND, 'usual'), expected.tumbling),
    nested: contender(events, groupByAndReduce(SECOND, 'nested'), expected.tumbling),
  });
  const groupBy = Math.min(nanos.usual, nanos.nested);

  const rows: Comparison[] = [
    ['tumbling', nanos.tumbling, 'hand-written', nanos.hand, 0.5],
    ['tumbling', nanos.tumbling, 'the best groupBy + reduce', groupBy, 3],
    ['tumbling, 500 ms of disorder', nanos.disorder, 'our tumbling', nanos.tumbling, 0.6],
    ['hop', nanos.hop, 'our tumbling', nanos.tumbling, 0.5],
    ['cumulate', nanos.cumulate, 'our tumbling', nanos.tumbling, 0.5],
    ['session', nanos.session, 'our tumbling', nanos.tumbling, 0.25],
  ];
  const bars: Bar[] = [
    ...(['tumbling', 'hop', 'cumulate', 'session'] as const).map((group) => ({
      group,
      name: 'rxjs-event-time',
      nanos: nanos[group],
    })),
    { group: 'tumbling', name: 'hand-written', nanos: nanos.hand },
    { group: 'tumbling', name: 'groupBy + reduce', nanos: groupBy },
  ];
  const flinkTargets = { tumbling: 1.5, hop: 4, cumulate: 3, session: 4 };
  for (const { shape, api, nanosPerEvent, checksum } of withFlink ? runFlink(events) : []) {
    deepStrictEqual(checksum, Object.fromEntries(Object.entries(expected[shape])));
    rows.push([shape, nanos[shape], `Flink ${api}`, nanosPerEvent, flinkTargets[shape]]);
    bars.push({ group: shape, name: `Flink ${api}`, nanos: nanosPerEvent });
  }
  return { rows, bars };
}

function manyKeys(): Comparison[] {
  const events = makeStream(10_000, 2_000_000);
  const expected = checksumOf(events, () => 1);
  // groupBy takes up to 30 µs an event here, and ten windows are enough to show it.
  const few = events.slice(0, 100_000);
  const grouped = (style: 'usual' | 'nested'): Contender => ({
    ...contender(
      few,
      groupByAndReduce(SECOND, style),
      checksumOf(few, () => 1),
    ),
    rounds: 2,
  });
  collectGarbage();
  const { ours, hand, usual, nested } = race({
    ours: contender(events, tumbling(), expected),
    hand: contender(events, handWritten(SECOND), expected),
    nested: grouped('nested'),
    usual: grouped('usual'),
  });
  const name = 'tumbling, 10,000 keys';
  return [
    [name, ours, 'hand-written', hand, 0.5],
    [name, ours, 'the nested groupBy + reduce', nested],
    [name, ours, 'the usual groupBy + reduce', usual],
  ];
}

/** A lone sum in each shape of window, beside its rivals. Gives the bars of the chart. */
export function throughput(wantsFlink: boolean): Bar[] {
  const withFlink = wantsFlink && hasJava();
  if (wantsFlink && !withFlink)
    console.log('The Flink rows are skipped: they need Java 17 and Maven on the PATH.');
  const { rows, bars } = fewKeys(withFlink);
  printComparisons('Window shapes', [...rows, ...manyKeys()]);
  return bars;
}
