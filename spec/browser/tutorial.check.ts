import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { blocksOf } from '../package/markdown.js';
import { ROOT } from '../support/compiler.js';
import { eventually, usePages } from './pages.js';
import { serveSite } from './site.js';

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Writes the tutorial's files into a new folder, with the library's sources in place of the package. */
async function writeProject(port: number): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'tutorial-'));
  const lastBlock = (language: string) =>
    blocksOf('docs/tutorial.md')
      .findLast((block) => block.language === language)!
      .code.replace('8081', String(port));
  const config = { resolve: { alias: { 'rxjs-event-time': join(ROOT, 'lib/index.ts') } } };
  await symlink(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  await writeFile(join(folder, 'vite.config.mjs'), `export default ${JSON.stringify(config)};`);
  await writeFile(join(folder, 'feed.mjs'), lastBlock('js'));
  await writeFile(join(folder, 'index.html'), lastBlock('html'));
  await writeFile(join(folder, 'main.ts'), lastBlock('ts'));
  return folder;
}

describe('the tutorial', () => {
  const { newPage } = usePages();

  it('ends in a chart whose final bars equal a recomputation from what its socket received', async () => {
    const folder = await writeProject(await freePort());
    onTestFinished(() => rm(folder, { recursive: true }));
    const feed = spawn(process.execPath, ['feed.mjs'], { cwd: folder });
    onTestFinished(() => void feed.kill());
    const site = await serveSite(pathToFileURL(folder));
    onTestFinished(() => site.close());

    const page = await newPage();
    const trades = new Map<number, { at: string; quantity: string }>();
    page.on('websocket', (socket) =>
      socket.on('framereceived', ({ payload }) => {
        const trade = JSON.parse(String(payload));
        trades.set(trade.id, trade);
      }),
    );
    await page.goto(site.url);

    await eventually(async () => {
      const shown = await page.locator('#chart [style*="cornflowerblue"]').allTextContents();
      const totals: number[] = [];
      const windowOf = ({ at }: { at: string }) => Math.floor(Date.parse(at) / 5000);
      const first = Math.min(...[...trades.values()].map(windowOf));
      for (const trade of trades.values()) {
        const index = windowOf(trade) - first;
        totals[index] = (totals[index] ?? 0) + Number(trade.quantity);
      }
      expect(shown.length).toBeGreaterThanOrEqual(2);
      expect(shown.map(Number)).toEqual(totals.slice(0, shown.length));
    });
    expect(await page.locator('#chart [style*="lavender"]').count()).toBeGreaterThan(0);
  });
});
