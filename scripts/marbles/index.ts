/** Draws docs/marbles from what the specs in marbles/ emit. With `--check`, fails if that would change a file. */
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { collectFigures } from './collect.js';
import { differences, drawAll, update } from './folder.js';

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { check: { type: 'boolean' } } });
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const folder = join(root, 'docs', 'marbles');
  const files = drawAll(await collectFigures(root));
  const found = differences(folder, files).map(({ file, problem }) => `docs/marbles/${file} is ${problem}.`);
  if (values.check && found.length) throw new Error([...found, 'Run npm run marbles.'].join('\n'));
  if (!values.check) update(folder, files);
  console.log(
    `${files.size} figures are up to date${found.length ? `, after ${found.length} changes` : ''}.`,
  );
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
