// A tick of `live` should cost what its results cost, however much the operator holds.
import { strictEqual } from 'node:assert';
import { Subject, VirtualTimeScheduler, type OperatorFunction } from 'rxjs';
import { agg, cumulate, hop, session, tumblingEventTime, type WindowResult } from 'rxjs-event-time';
import { race, type Contender } from './measure.js';
import { figure, printMisses, printTable } from './report.js';
import { ORIGIN } from './stream.js';

interface Sample {
  key: number;
  time: number;
}

type Shape = (
  size: number,
  clock: VirtualTimeScheduler,
) => OperatorFunction<Sample, WindowResult<number, number>>;

const SECOND = 1000;
const TICKS = 2000;
const KEYS_CHANGED = 10;
/** A larger job may cost this many times as much for each result, as less of it is in the processor's cache. */
const MOST_COST_RATIO = 3;

const common = {
  time: 'time',
  key: 'key',
  aggregate: agg.count<Sample>(),
  watermark: { outOfOrder: '2s' },
  live: 1,
} as const;

const SHAPES: Record<string, Shape> = {
  tumbling: (size, clock) => tumblingEventTime({ ...common, size, offset: ORIGIN, clock }),
  'hop by 1 s': (size, clock) => hop({ ...common, size, slide: SECOND, clock }),
  'cumulate by 1 s': (size, clock) => cumulate({ ...common, size, step: SECOND, offset: ORIGIN, clock }),
  session: (gap, clock) => session({ ...common, gap, clock }),
};

/** Fills a window with an event for each key and second. A run then times ticks for which a few keys have changed. */
function ticks(shape: Shape, keys: number, seconds: number): Contender {
  const source = new Subject<Sample>();
  const clock = new VirtualTimeScheduler();
  let results = 0;
  source.pipe(shape(seconds * SECOND, clock)).subscribe(() => results++);
  for (let second = 0; second < seconds; second++) {
    for (let key = 0; key < keys; key++) source.next({ key, time: ORIGIN + second * SECOND });
  }
  clock.flush();

  const time = ORIGIN + (seconds - 1) * SECOND;
  return {
    run() {
      results = 0;
      let elapsed = 0;
      for (let tick = 0; tick < TICKS; tick++) {
        for (let index = 0; index < KEYS_CHANGED; index++) {
          source.next({ key: (tick * KEYS_CHANGED + index) % keys, time });
        }
        const start = performance.now();
        clock.flush();
        elapsed += performance.now() - start;
      }
      strictEqual(results, TICKS * KEYS_CHANGED);
      return (elapsed * 1e6) / results;
    },
  };
}

export function liveTicks(): void {
  const rows = Object.entries(SHAPES).map(([name, shape]) => {
    const nanos = race({
      small: ticks(shape, 100, 60),
      manyKeys: ticks(shape, 10_000, 60),
      long: ticks(shape, 100, 3600),
    });
    return { name, small: nanos.small, ratios: [nanos.manyKeys / nanos.small, nanos.long / nanos.small] };
  });
  printTable(
    `A tick of \`live\` with ${KEYS_CHANGED} results`,
    ['Window', '100 keys, 1 min: ns/result', '10,000 keys: cost ratio', '1 h: cost ratio'],
    rows.map(({ name, small, ratios }) => [name, figure(small), ...ratios.map(figure)]),
  );
  printMisses(
    rows
      .filter(({ ratios }) => Math.max(...ratios) > MOST_COST_RATIO)
      .map(({ name }) => `a result of ${name} costs over ${MOST_COST_RATIO} times as much in a larger job`),
  );
}
