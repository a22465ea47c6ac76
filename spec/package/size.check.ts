import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../support/compiler.js';

/** What an application gets for importing `names`: its size, and the files of the library that have bytes in it. */
function bundle(names: string) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: `export ${names} from './dist/esm/index.js';`, resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['rxjs'],
    metafile: true,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const files = Object.keys(inputs)
    .filter((file) => file.startsWith('dist/esm/') && inputs[file].bytesInOutput > 0)
    .map((file) => file.replace(/^dist\/esm\/|\.js$/g, ''));
  return { bytes: gzipSync(outputFiles[0].contents).length, files };
}

it.each([
  { names: '{ tumblingEventTime, agg }', budget: 28_500 },
  { names: '*', budget: 55_000 },
])('a bundle of $names is at most $budget bytes, minified and gzipped, without rxjs', ({ names, budget }) => {
  const { bytes } = bundle(names);
  console.log(`${names}: ${bytes} bytes`);
  expect(bytes).toBeLessThanOrEqual(budget);
});

const OPERATORS = readdirSync(join(ROOT, 'lib/operators')).map((file) => file.replace(/\.ts$/, ''));

/** The folders of lib/ that only some operators need, and those operators. */
const USERS: Record<string, string[]> = {
  joins: ['interval-join', 'as-of-join', 'window-join'],
  rolling: ['rolling'],
  deduplication: ['deduplicate'],
  sessions: ['session', 'session-processing-time', 'window-join'],
  'count-windows': ['count-window'],
  ranking: ['window-top-n'],
  table: ['live-windows'],
  checkpoint: [],
  flink: [],
  testing: [],
};

describe.each(OPERATORS)('a bundle of %s alone', (operator) => {
  const name = operator.replace(/-(.)/g, (_dash, letter) => letter.toUpperCase());

  it('has no byte of another operator', () => {
    const { files } = bundle(`{ ${name} }`);
    expect(files.filter((file) => file.startsWith('operators/'))).toEqual([`operators/${operator}`]);
  });

  it('has no byte of what only other operators or entry points need', () => {
    const isForOthers = (file: string) => USERS[file.split('/')[0]]?.includes(operator) === false;
    expect(bundle(`{ ${name} }`).files.filter(isForOthers)).toEqual([]);
  });
});
