import { deepStrictEqual } from 'node:assert';
import { agg, cumulate, hop, session, tumblingEventTime } from 'rxjs-event-time';
import type { Bar } from './chart.js';
import { gridChecksum, sessionChecksum } from './checksum.js';
import { hasJava, runFlink } from './flink.js';
import { contender, race } from './measure.js';
import { figure, printTable, verdict } from './report.js';
import { groupByAndReduce, handWritten, type Summing } from './rivals.js';
import { makeStream, withDisorder, type Event } from './stream.js';

const SECOND = 1000;
const MINUTE = 60_000;
const seconds = (count: number, after: number): number[] =>
  Array.from({ length: count }, (_, index) => after + (index + 1) * SECOND);

/** The speed targets. Gives the bars of the chart. */
export function throughput(withFlink: boolean): Bar[] {
  const few = makeStream(100);
  const many = makeStream(10_000);
  const expected = {
    tumbling: gridChecksum(few, SECOND, (start) => seconds(1, start)),
    many: gridChecksum(many, SECOND, (start) => seconds(1, start)),
    hop: gridChecksum(few, SECOND, (start) => seconds(60, start)),
    cumulate: gridChecksum(few, SECOND, (start) => seconds(60 - (start % MINUTE) / SECOND, start)),
    session: sessionChecksum(few, 30),
  };
  const query = { time: 'time', key: 'key', aggregate: agg.sum<Event>('value') } as const;
  const tumbling = (outOfOrder = 0): Summing =>
    tumblingEventTime({ size: SECOND, watermark: { outOfOrder }, ...query });

  const nanos = race({
    tumbling: contender(few, tumbling(), expected.tumbling),
    hand: contender(few, handWritten(SECOND), expected.tumbling),
    many: contender(many, tumbling(), expected.many),
    handMany: contender(many, handWritten(SECOND), expected.many),
    disorder: contender(withDisorder(few, 500), tumbling(500), expected.tumbling),
    hop: contender(few, hop({ size: MINUTE, slide: SECOND, ...query }), expected.hop),
    cumulate: contender(few, cumulate({ size: MINUTE, step: SECOND, ...query }), expected.cumulate),
    // The watermark lags by 1 ms, as Flink's does, so that an event at a session's very end still joins it.
    session: contender(few, session({ gap: 30, watermark: { outOfOrder: 1 }, ...query }), expected.session),
    groupBy: { ...contender(few, groupByAndReduce(SECOND), expected.tumbling), rounds: 4 },
    groupByMany: { ...contender(many, groupByAndReduce(SECOND), expected.many), rounds: 2 },
  });

  const rows: [ours: string, nanos: number, against: string, nanos: number, target: number][] = [
    ['tumbling, 100 keys', nanos.tumbling, 'hand-written', nanos.hand, 0.5],
    ['tumbling, 10,000 keys', nanos.many, 'hand-written', nanos.handMany, 0.5],
    ['tumbling, 100 keys', nanos.tumbling, 'groupBy + reduce', nanos.groupBy, 3],
    ['tumbling, 10,000 keys', nanos.many, 'groupBy + reduce', nanos.groupByMany, 50],
    ['tumbling, 500 ms of disorder', nanos.disorder, 'our tumbling', nanos.tumbling, 0.6],
    ['hop', nanos.hop, 'our tumbling', nanos.tumbling, 0.5],
    ['cumulate', nanos.cumulate, 'our tumbling', nanos.tumbling, 0.5],
    ['session', nanos.session, 'our tumbling', nanos.tumbling, 0.25],
  ];
  const bars: Bar[] = [
    { group: 'tumbling', name: 'hand-written', nanos: nanos.hand },
    ...(['tumbling', 'hop', 'cumulate', 'session'] as const).map((group) => ({
      group,
      name: 'rxjs-event-time',
      nanos: nanos[group],
    })),
    { group: 'tumbling', name: 'groupBy + reduce', nanos: nanos.groupBy },
  ];

  if (withFlink && hasJava()) {
    const targets = { tumbling: 1.5, hop: 4, cumulate: 3, session: 4 };
    for (const { shape, api, nanosPerEvent, checksum } of runFlink(few)) {
      deepStrictEqual(checksum, Object.fromEntries(Object.entries(expected[shape])));
      rows.push([shape, nanos[shape], `Flink ${api}`, nanosPerEvent, targets[shape]]);
      bars.push({ group: shape, name: `Flink ${api}`, nanos: nanosPerEvent });
    }
  } else if (withFlink) {
    console.log('The Flink rows are skipped: they need Java 17 and Maven on the PATH.');
  }

  printTable(
    'Throughput',
    ['Ours', 'ns/event', 'Against', 'ns/event', 'Speed ratio', 'Target', ''],
    rows.map(([ours, ourNanos, against, theirNanos, target]) => [
      ours,
      figure(ourNanos),
      against,
      figure(theirNanos),
      `${figure(theirNanos / ourNanos)}x`,
      `${target}x`,
      verdict(theirNanos / ourNanos >= target),
    ]),
  );
  return bars;
}
