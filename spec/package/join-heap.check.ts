import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { ROOT } from '../support/compiler.js';

const keyed = (key: string) => `map((index) => ({ key: ${key}, time: 1.7e12 + index, value: 1 }))`;
const oneKey = keyed("'key'");
const newKeys = keyed("'key' + index");
const keysOf = (events: number) => keyed(`Math.floor(index / ${events})`);
const sides = "left: { time: 'time', key: 'key' }, right: { time: 'time', key: 'key' }";
const interval = `intervalJoin(NEVER, { ${sides}, between: [0, 5], type: 'left' })`;

// prettier-ignore
it.each([
  ['intervalJoin with a silent side', 'events', `many.pipe(${oneKey}, ${interval})`],
  ['intervalJoin with a silent side and endless new keys', 'windows', `many.pipe(${newKeys}, ${interval})`],
  ['intervalJoin with a silent side and four events a key', 'windows', `many.pipe(${keysOf(4)}, ${interval})`],
  ['intervalJoin with a silent side and five events a key', 'events', `many.pipe(${keysOf(5)}, ${interval})`],
  ['intervalJoin with a silent side and twenty events a key', 'events', `many.pipe(${keysOf(20)}, ${interval})`],
  ['asOfJoin with a silent right side', 'events', `many.pipe(${keysOf(1)}, asOfJoin(NEVER, { ${sides} }))`],
  ['asOfJoin with a silent left side', 'events', `NEVER.pipe(asOfJoin(many.pipe(${oneKey}), { ${sides} }))`],
  ['asOfJoin with endless new right keys', 'windows', `of({ key: 'a', time: 2e12 }).pipe(asOfJoin(many.pipe(${newKeys}), { ${sides}, within: '1d' }))`],
  ['windowJoin with a silent side', 'events', `many.pipe(${oneKey}, windowJoin(NEVER, { ${sides}, size: 1000 }))`],
  ['windowJoin with a silent side and endless new keys', 'windows', `many.pipe(${newKeys}, windowJoin(NEVER, { ${sides}, size: 1000 }))`],
  ['windowJoin with a silent side and endless new sessions', 'windows', `many.pipe(${newKeys}, windowJoin(NEVER, { ${sides}, gap: 1000 }))`],
])('in a 1 GB heap, the default limits stop %s', (_, limit, pipeline) => {
  const script = `
    import { map, NEVER, of, range } from 'rxjs';
    import { asOfJoin, intervalJoin, windowJoin } from 'rxjs-event-time';
    const many = range(0, 1e8);
    ${pipeline}.subscribe({ error: (error) => console.log(error.code, error.message) });`;
  const { stdout, stderr } = spawnSync(
    'node',
    ['--max-old-space-size=1024', '--input-type=module', '-e', script],
    { cwd: ROOT, encoding: 'utf8' },
  );
  expect(stdout || /FATAL.*/.exec(stderr)?.[0] || stderr).toMatch(
    new RegExp(`^LIMIT_EXCEEDED .*limits.${limit}`),
  );
});
