import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { ROOT } from '../support/compiler.js';

/** Prints how many values a pipeline gave and the length of the last, or its error. */
function runInSmallHeap(pipeline: string): string {
  const script = `
    import { map, range } from 'rxjs';
    import { agg, cumulate, hop, liveWindows, tumblingEventTime, windowTopN } from 'rxjs-event-time';
    const sum = { time: 'time', key: 'key', aggregate: agg.sum('value') };
    let count = 0;
    let last;
    ${pipeline}.subscribe({
      next: (value) => ([count, last] = [count + 1, value.value ?? value]),
      error: (error) => console.log(error.code, error.message),
      complete: () => console.log(count, last.length),
    });`;
  const flags = ['--max-old-space-size=1024', '--input-type=module', '-e', script];
  const { stdout, stderr } = spawnSync('node', flags, { cwd: ROOT, encoding: 'utf8' });
  return stdout.trim() || (/FATAL.*/.exec(stderr)?.[0] ?? stderr);
}

it('in a 1 GB heap, a day in batch mode is ranked minute by minute', () => {
  const pipeline = `range(0, 48_000).pipe(
    map((index) => ({ key: 'key' + (index % 2000), time: index * 1800, value: index % 7 })),
    hop({ ...sum, size: '1h', slide: '1m', watermark: { outOfOrder: Infinity } }),
    windowTopN({ n: 3 }),
  )`;
  expect(runInSmallHeap(pipeline)).toBe('1499 3');
});

it('in a 1 GB heap, completion fills a table from a day of seconds', () => {
  const pipeline = `range(0, 100).pipe(
    map((key) => ({ key, time: 0, value: 1 })),
    cumulate({ ...sum, size: '1d', step: '1s' }),
    liveWindows({ keep: '1m' }),
  )`;
  expect(runInSmallHeap(pipeline)).toBe('1 6000');
});

it.each([
  ['a table that keeps everything', "liveWindows({ keep: Infinity, every: '1h' })", 'liveWindows'],
  [
    'a table of rankings',
    "windowTopN({ n: 3 }), liveWindows({ keep: Infinity, every: '1h' })",
    'liveWindows',
  ],
  ['a ranking that is never finished', 'windowTopN({ n: 3 })', 'windowTopN'],
])('in a 1 GB heap, the default limits stop %s', (_, followers, name) => {
  const lateness = name === 'windowTopN' ? 'allowedLateness: Infinity, limits: { windows: Infinity }' : '';
  const time = name === 'windowTopN' ? 'Math.floor(index / 1000)' : 'index';
  const pipeline = `range(0, 1e8).pipe(
    map((index) => ({ key: index % 1000, time: 1.7e12 + ${time}, value: 1 })),
    tumblingEventTime({ ...sum, size: 1, ${lateness} }),
    ${followers},
  )`;
  expect(runInSmallHeap(pipeline)).toMatch(new RegExp(`^LIMIT_EXCEEDED ${name}: limits.windows`));
});
