import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildHarness } from '../spec/flink/java.js';
import { ORIGIN, type Event } from './stream.js';

export { hasJava } from '../spec/flink/java.js';

/** Flink's best run on one query. */
export interface FlinkRun {
  nanosPerEvent: number;
  /** Sums over all results: of 1, the value, the time less `ORIGIN`, and the value times the key's last code unit. */
  checksum: { rows: number; total: number; ends: number; keyed: number };
}

/** The same, on one window shape. */
export interface FlinkRow extends FlinkRun {
  shape: 'tumbling' | 'hop' | 'cumulate' | 'session';
  api: 'DataStream' | 'SQL';
}

const windowShapes = [
  { shape: 'tumbling', api: 'DataStream' },
  { shape: 'hop', api: 'SQL' },
  { shape: 'cumulate', api: 'SQL' },
  { shape: 'session', api: 'DataStream' },
] as const;

/** The collector with the best throughput, and a heap that never has to grow. */
const jvmOptions = ['-XX:+UseParallelGC', '-Xms3g', '-Xmx3g'];

/**
 * Gives `use` a function that times one of the queries in `Benchmark.java`, on events that are in time order. Each
 * query gets a JVM of its own, so that Flink's code is compiled for that query alone.
 */
export function withFlink<R>(events: readonly Event[], use: (time: (query: string) => FlinkRun) => R): R {
  const benchmark = buildHarness('Benchmark');
  const folder = mkdtempSync(join(tmpdir(), 'flink-bench-'));
  function time(query: string): FlinkRun {
    const output = execFileSync('java', [...jvmOptions, ...benchmark, query, folder, String(ORIGIN)], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    return JSON.parse(output) as FlinkRun;
  }
  try {
    writeEvents(folder, events);
    return use(time);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Times Flink on a sum in each window shape. */
export function runFlink(events: readonly Event[]): FlinkRow[] {
  return withFlink(events, (time) => windowShapes.map(({ shape, api }) => ({ shape, api, ...time(shape) })));
}

/** Writes the distinct keys, and three doubles for each event: its key's index, its time and its value. */
function writeEvents(folder: string, events: readonly Event[]): void {
  const keys = new Map<string, number>();
  const numbers = new Float64Array(events.length * 3);
  events.forEach(({ key, time, value }, position) => {
    const index = keys.get(key) ?? keys.size;
    keys.set(key, index);
    numbers.set([index, time, value], position * 3);
  });
  writeFileSync(join(folder, 'keys.json'), JSON.stringify([...keys.keys()]));
  writeFileSync(join(folder, 'events.bin'), numbers);
}
