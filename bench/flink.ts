import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildHarness } from '../spec/flink/java.js';

export { hasJava } from '../spec/flink/java.js';

interface Event {
  readonly key: string;
  readonly time: number;
  readonly value: number;
}

/** Flink's best run on one window shape. */
export interface FlinkRow {
  shape: 'tumbling' | 'hop' | 'cumulate' | 'session';
  api: 'DataStream' | 'SQL';
  nanosPerEvent: number;
  /** Sums over all results: of 1, the value, the end less `ORIGIN`, and the value times the key's last code unit. */
  checksum: { rows: number; total: number; ends: number; keyed: number };
}

const ORIGIN = 1_700_000_040_000;

const contenders = [
  { shape: 'tumbling', api: 'DataStream' },
  { shape: 'hop', api: 'SQL' },
  { shape: 'cumulate', api: 'SQL' },
  { shape: 'session', api: 'DataStream' },
] as const;

/** The collector with the best throughput, and a heap that never has to grow. */
const jvmOptions = ['-XX:+UseParallelGC', '-Xms3g', '-Xmx3g'];

/**
 * Times Flink on events that are in time order. Each shape gets a JVM of its own, so that Flink's code is
 * compiled for that shape alone.
 */
export function runFlink(events: readonly Event[]): FlinkRow[] {
  const benchmark = buildHarness('Benchmark');
  const folder = mkdtempSync(join(tmpdir(), 'flink-bench-'));
  try {
    writeEvents(folder, events);
    return contenders.map(({ shape, api }) => {
      const output = execFileSync('java', [...jvmOptions, ...benchmark, shape, folder, String(ORIGIN)], {
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      return { shape, api, ...(JSON.parse(output) as Pick<FlinkRow, 'nanosPerEvent' | 'checksum'>) };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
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
