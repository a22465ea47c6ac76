import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';

const EVENTS = 6000;

const root = mkdtempSync(join(tmpdir(), 'checkpoint-'));
const service = join(root, 'service.mjs');
afterAll(() => rmSync(root, { recursive: true }));

const random = (most: number, count: number, seed: number) =>
  fc.sample(fc.noBias(fc.nat(most)), { seed, numRuns: count });

const log = random(9999, EVENTS, 1).map((drawn, index) => ({
  at: index - (drawn % 30),
  shop: `shop ${drawn % 23}`,
  price: drawn % 101,
}));

function makeFolder(name: string): string {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'log.json'), JSON.stringify(log));
  return folder;
}

/** The service runs on while the signal is on its way, so it dies at any point of a step or a save. */
async function runService(folder: string, killAfter = Infinity) {
  const child = spawn(process.execPath, [service, folder], { stdio: ['ignore', 'pipe', 'inherit'] });
  createInterface(child.stdout).on('line', (position) => {
    if (Number(position) >= killAfter) child.kill('SIGKILL');
  });
  const [code, signal] = await once(child, 'close');
  return signal ?? code;
}

const resultsIn = (folder: string) =>
  readFileSync(join(folder, 'results.txt'), 'utf8')
    .split('\n')
    .filter((line) => line.endsWith(';'));

it('a process that is killed at random moments ends with the results of one that was not', async () => {
  buildSync({
    entryPoints: [fileURLToPath(new URL('service.ts', import.meta.url))],
    tsconfig: fileURLToPath(new URL('../../tsconfig.json', import.meta.url)),
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile: service,
  });
  const calm = makeFolder('calm');
  expect(await runService(calm)).toBe(0);

  const killed = makeFolder('killed');
  const ends = [];
  for (const moment of random(EVENTS / 2, 6, 2).sort((a, b) => a - b)) {
    ends.push(await runService(killed, moment));
  }
  expect(ends).toContain('SIGKILL');
  expect(await runService(killed)).toBe(0);

  // What was emitted after the last save comes again, and nothing else differs.
  expect(resultsIn(calm).length).toBeGreaterThan(300);
  expect([...new Set(resultsIn(killed))]).toEqual([...new Set(resultsIn(calm))]);
});
