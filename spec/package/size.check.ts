import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { ROOT } from '../support/compiler.js';

it.each([
  { names: '{ tumblingEventTime, agg }', budget: 22_000 },
  { names: '*', budget: 42_000 },
])('a bundle of $names is at most $budget bytes, minified and gzipped, without rxjs', ({ names, budget }) => {
  const { outputFiles } = buildSync({
    stdin: { contents: `export ${names} from './dist/esm/index.js';`, resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['rxjs'],
    write: false,
  });
  const bytes = gzipSync(outputFiles[0].contents).length;
  console.log(`${names}: ${bytes} bytes`);
  expect(bytes).toBeLessThanOrEqual(budget);
});
