// The 1 GB checks of the operators that hold events themselves: rolling, sessions that end, and count windows.
import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { ROOT } from '../support/compiler.js';

const newKeys = "(index) => ({ key: 'key' + index, time: 1.7e12 + index, value: 1 })";
const oneKey = "(index) => ({ key: 'key', time: 1.7e12 + index, value: 1 })";
const keysOf = (events: number) =>
  `(index) => ({ key: Math.floor(index / ${events}), time: 1.7e12 + index, value: 1 })`;
const stalled = "watermark: { partitionBy: 'key', partitions: ['silent'] }";
const distinct = "time: 'time', aggregate: agg.countDistinct('time')";
const sum = "key: 'key', time: 'time', aggregate: agg.sum('value')";

it.each([
  ['rolling behind a stalled watermark', 'events', oneKey, `rolling({ range: 10, ${sum}, ${stalled} })`],
  ['rolling over a range that is too long', 'events', oneKey, `rolling({ range: '1d', ${sum} })`],
  ['rolling over endless new keys', 'windows', newKeys, `rolling({ range: '1d', ${sum} })`],
  ['rolling over keys of 2 events', 'windows', keysOf(2), `rolling({ range: '1d', ${sum} })`],
  ['rolling over keys of 6 events', 'events', keysOf(6), `rolling({ range: '1d', ${sum} })`],
  ['rolling over keys of 20 events', 'events', keysOf(20), `rolling({ range: '1d', ${sum} })`],
  ['rolling over ever more distinct values', 'events', oneKey, `rolling({ range: '1d', ${distinct} })`],
  [
    'a count window of ever more distinct values',
    'events',
    oneKey,
    `countWindow({ size: 1e8, slide: 1, ${distinct} })`,
  ],
  ['rolling rows of endless new keys', 'windows', newKeys, `rolling({ rows: 5, ${sum} })`],
  ['running totals of endless new keys', 'windows', newKeys, `rolling({ range: Infinity, ${sum} })`],
  [
    'sessions with maxLength behind a stalled watermark',
    'events',
    oneKey,
    `session({ gap: 10, maxLength: 100, ${sum}, ${stalled} })`,
  ],
  [
    'endless new sessions with endWhen',
    'windows',
    newKeys,
    `session({ gap: '1d', endWhen: () => false, ${sum} })`,
  ],
  [
    'a sliding count window of endless new keys',
    'windows',
    newKeys,
    `countWindow({ size: 5, slide: 1, ${sum} })`,
  ],
  [
    'a sliding count window that is too long',
    'events',
    oneKey,
    `countWindow({ size: 1e8, slide: 1, ${sum} })`,
  ],
])('in a 1 GB heap, the default limits stop %s', (_, limit, event, operator) => {
  const script = `
    import { map, range } from 'rxjs';
    import { agg, countWindow, rolling, session } from 'rxjs-event-time';
    range(0, 1e8).pipe(map(${event}), ${operator}).subscribe({ error: (error) => console.log(error.code, error.message) });`;
  const flags = ['--max-old-space-size=1024', '--input-type=module'];
  const { stdout, stderr } = spawnSync('node', [...flags, '-e', script], { cwd: ROOT, encoding: 'utf8' });
  expect(stdout || /FATAL.*/.exec(stderr)?.[0] || stderr).toMatch(
    new RegExp(`^LIMIT_EXCEEDED .*limits.${limit}`),
  );
});
