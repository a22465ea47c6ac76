import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { ROOT } from '../support/compiler.js';

const newKeys = "(index) => ({ key: 'key' + index, time: 1.7e12, value: 1 })";
const newTimes = (step: number) =>
  `(index) => ({ key: 'key', time: 1.7e12 + Math.floor(index * ${step}), value: 1 })`;
const stalled = "watermark: { partitionBy: 'key', partitions: ['silent'] }";
const sum = "aggregate: agg.sum('value')";

it.each([
  [
    'endless new keys',
    'windows',
    newKeys,
    `tumblingEventTime({ size: 1000, key: 'key', time: 'time', ${sum} })`,
  ],
  [
    'endless new keys, keeping events',
    'windows',
    newKeys,
    "tumblingEventTime({ size: 1000, key: 'key', time: 'time' })",
  ],
  ['endless new sessions', 'windows', newKeys, "session({ gap: 1000, key: 'key', time: 'time' })"],
  [
    'endless new composite keys',
    'windows',
    newKeys,
    `tumblingEventTime({ size: 1000, key: ['key', 'time'], time: 'time', ${sum} })`,
  ],
  [
    'endless new keys in a long hop',
    'windows',
    "(index) => ({ key: 'key' + index, time: 1.7e12 + Math.floor(index / 1e5), value: 1 })",
    `hop({ size: 1000, slide: 1, key: 'key', time: 'time', ${sum} })`,
  ],
  ['endless new keys in a count window', 'windows', newKeys, `countWindow({ size: 5, key: 'key', ${sum} })`],
  [
    'endless new partitions',
    'windows',
    newKeys,
    `tumblingEventTime({ size: 1000, time: 'time', watermark: { partitionBy: 'key', idleAfter: '1h' }, ${sum} })`,
  ],
  [
    'a stalled watermark',
    'windows',
    newTimes(10),
    `tumblingEventTime({ size: 10, time: 'time', ${stalled}, ${sum} })`,
  ],
  [
    'a stalled watermark, an event a window',
    'windows',
    newTimes(10),
    `tumblingEventTime({ size: 10, time: 'time', ${stalled} })`,
  ],
  [
    'a stalled watermark, ten bare events a window',
    'events',
    '(time) => ({ time })',
    `tumblingEventTime({ size: 10, time: 'time', ${stalled} })`,
  ],
  [
    'a stalled watermark, many events a window',
    'events',
    newTimes(1),
    `tumblingEventTime({ size: 1000, time: 'time', ${stalled} })`,
  ],
  [
    'a stalled watermark behind sessions',
    'windows',
    newTimes(10),
    `session({ gap: 1, time: 'time', ${stalled} })`,
  ],
  [
    'the copies that lateness makes of a long hop',
    'events',
    newTimes(20),
    "hop({ size: '1h', slide: '1s', time: 'time', allowedLateness: '1h' })",
  ],
  [
    'the same copies of distinct values',
    'events',
    newTimes(20),
    "hop({ size: '1h', slide: '1s', time: 'time', allowedLateness: '1h', aggregate: agg.countDistinct('time') })",
  ],
  [
    'endless new keys that emitEmpty has seen',
    'windows',
    newKeys,
    `tumblingEventTime({ size: 1000, key: 'key', time: 'time', emitEmpty: { keys: 'seen' }, live: '1s', ${sum} })`,
  ],
  [
    'endless new keys to deduplicate',
    'windows',
    newKeys,
    "deduplicate({ by: 'key', time: 'time', within: 1000 })",
  ],
  [
    'endless new composite keys to deduplicate',
    'windows',
    newKeys,
    "deduplicate({ by: ['key', 'time'], time: 'time', within: 1000 })",
  ],
  ['a session without end', 'events', newTimes(1), "session({ gap: 10, time: 'time' })"],
  [
    'a stalled watermark behind orderByEventTime',
    'events',
    newTimes(1),
    `orderByEventTime({ time: 'time', ${stalled} })`,
  ],
])('in a 1 GB heap, the default limits stop %s', (_, limit, event, operator) => {
  const script = `
    import { map, range } from 'rxjs';
    import { agg, countWindow, deduplicate, hop, orderByEventTime, session, tumblingEventTime } from 'rxjs-event-time';
    range(0, 1e8).pipe(map(${event}), ${operator}).subscribe({ error: (error) => console.log(error.code, error.message) });`;
  const { stdout, stderr } = spawnSync(
    'node',
    ['--max-old-space-size=1024', '--input-type=module', '-e', script],
    { cwd: ROOT, encoding: 'utf8' },
  );
  expect(stdout || /FATAL.*/.exec(stderr)?.[0] || stderr).toMatch(
    new RegExp(`^LIMIT_EXCEEDED .*limits.${limit}`),
  );
});
