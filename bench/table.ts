// Loading history into a table. Without `every`, each window builds a table of all the rows so far.
import { strictEqual } from 'node:assert';
import { from } from 'rxjs';
import { agg, liveWindows, tumblingEventTime, type Duration } from 'rxjs-event-time';
import { race, type Contender } from './measure.js';
import { figure, printTable } from './report.js';
import { ORIGIN } from './stream.js';

const KEYS = 7;
const WINDOWS = 3600;

/** Gives milliseconds for the whole history. */
function loading(windows: number, every: Duration | undefined): Contender {
  const events = Array.from({ length: windows * KEYS }, (_, index) => ({
    key: index % KEYS,
    time: ORIGIN + 1000 * Math.floor(index / KEYS),
  }));
  const tables$ = from(events).pipe(
    tumblingEventTime({ size: '1s', time: 'time', key: 'key', aggregate: agg.count() }),
    liveWindows({ keep: Infinity, every }),
  );
  return {
    run() {
      let rows = 0;
      const start = performance.now();
      tables$.subscribe((table) => (rows = table.length));
      const elapsed = performance.now() - start;
      strictEqual(rows, events.length);
      return elapsed;
    },
  };
}

export function history(): void {
  const { short, long, unthinned } = race({
    short: loading(WINDOWS, '100ms'),
    long: loading(10 * WINDOWS, '100ms'),
    unthinned: { ...loading(WINDOWS, undefined), rounds: 1 },
  });
  const row = (name: string, millis: number): string[] => [
    name,
    figure(millis),
    `${figure(millis / short)}x`,
  ];
  printTable(
    'Loading history into a table',
    ['Windows of 7 keys', 'ms', 'Time ratio'],
    [row('3,600, with `every`', short), row('36,000, with `every`', long), row('3,600, without', unthinned)],
  );
}
