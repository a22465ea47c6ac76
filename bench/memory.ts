import { Subject, type OperatorFunction } from 'rxjs';
import { agg, cumulate, hop, session, tumblingEventTime, windowTopN } from 'rxjs-event-time';
import { collectGarbage } from './measure.js';
import { figure, printTable, verdict } from './report.js';
import type { Summing } from './rivals.js';
import { ORIGIN, type Event } from './stream.js';

function heapUsed(): number {
  collectGarbage();
  const { heapUsed: heap, arrayBuffers } = process.memoryUsage();
  return heap + arrayBuffers;
}

/** A whole number of minutes, so that both readings find `cumulate` at the same point of its period. */
const FIRST_READING = 240_000;

/** An event a millisecond. A key lives for 20 events, never comes back, and has one of them arrive late. */
function growth(operator: OperatorFunction<Event, unknown>): number {
  const source = new Subject<Event>();
  const subscription = source.pipe(operator).subscribe();
  let index = 0;
  const heapAfter = (events: number): number => {
    for (; index < events; index++) {
      source.next({
        key: `key${Math.floor(index / 20)}`,
        time: ORIGIN + index - (index % 20 ? 0 : 1500),
        value: 1,
      });
    }
    return heapUsed();
  };
  const before = heapAfter(FIRST_READING);
  const after = heapAfter(10 * FIRST_READING);
  if (subscription.closed) throw new Error('The stream ended before its heap was read.');
  subscription.unsubscribe();
  return after - before;
}

/** Each key has one event, whose first window has fired and is kept for lateness. The key's own string is not counted. */
function bytesPerKey(operator: OperatorFunction<Event, unknown>): number {
  const keys = Array.from({ length: 100_000 }, (_, index) => `key${index}`);
  const source = new Subject<Event>();
  const subscription = source.pipe(operator).subscribe();
  const before = heapUsed();
  for (const key of keys) source.next({ key, time: ORIGIN, value: 1 });
  source.next({ key: 'last', time: ORIGIN + 1000, value: 1 });
  const after = heapUsed();
  subscription.unsubscribe();
  return (after - before) / keys.length;
}

export function memory(): void {
  const query = {
    time: 'time',
    key: 'key',
    aggregate: agg.sum<Event>('value'),
    allowedLateness: '2s',
  } as const;
  const operators: Record<string, Summing> = {
    tumbling: tumblingEventTime({ size: '1s', ...query }),
    hop: hop({ size: '60s', slide: '1s', ...query }),
    cumulate: cumulate({ size: '60s', step: '1s', ...query }),
    session: session({ gap: 30, ...query }),
  };
  const rows = Object.entries(operators).flatMap(([name, operator]) => {
    const ranked: OperatorFunction<Event, unknown> = (source) => source.pipe(operator, windowTopN({ n: 3 }));
    return Object.entries({ [name]: operator, [`${name} + windowTopN`]: ranked }).map(([label, each]) => {
      const bytes = growth(each);
      return [
        label,
        figure(bytesPerKey(each)),
        (bytes / 1e6).toFixed(2),
        '1',
        verdict(Math.abs(bytes) <= 1e6),
      ];
    });
  });
  printTable(
    'Memory',
    ['Query', 'Bytes per held key', 'Growth over 10x the events, MB', 'At most', ''],
    rows,
  );
}
