import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { Exchange } from '../../examples/candles/server/exchange.js';
import { startServer, type CandleServer } from '../../examples/candles/server/server.js';
import { ROOT } from '../support/compiler.js';
import { candlePixels, readPage, recompute } from './candles-page.js';
import { eventually, usePages } from './pages.js';

const MARKUP = '<img src=x onerror="console.error(1)">';
const OPENS_AT = Date.UTC(2025, 5, 3, 9);
const HOUR = 3_600_000;

describe('the candles page', () => {
  const { newPage, complaints } = usePages();
  // The exchange's clock moves only when a test moves it, so the trades are the same on every run.
  let now = OPENS_AT + 2 * HOUR;
  const exchange = new Exchange({ symbols: ['AMBER', 'BIRCH', MARKUP], now: () => now, opensAt: OPENS_AT });
  let server: CandleServer;

  beforeAll(async () => {
    server = await startServer(exchange, 0);
  });

  beforeEach(() => {
    server.available = true;
    now = OPENS_AT + 2 * HOUR + 700;
  });

  afterAll(() => server?.close());

  async function open(query = '?symbol=AMBER'): Promise<Page> {
    const page = await newPage();
    await page.goto(server.url + query);
    return page;
  }

  /** Lets the exchange trade for a while, at five times the speed. */
  async function trade(milliseconds: number) {
    for (const end = now + milliseconds; now < end; now += 250) {
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }

  function expectRecomputed(page: Page, size: number, symbol = 'AMBER') {
    const expected = recompute(exchange.publishedBetween(now - 62 * size - 70_000, now), size, symbol);
    return eventually(async () => expect(await readPage(page)).toEqual(expected));
  }

  const expectStatus = (page: Page, text: RegExp) =>
    eventually(async () => expect(await page.getByRole('status').textContent()).toMatch(text));

  /** The browser itself logs a connection or a request that fails. */
  function excuse(pattern: RegExp) {
    complaints.splice(0, Infinity, ...complaints.filter((complaint) => !pattern.test(complaint)));
  }

  it('joins history to live trades, and draws the candles', async () => {
    const page = await open();
    await trade(3000);
    await expectStatus(page, /Live/);
    await trade(6000);
    await expectRecomputed(page, 1000);
    expect(await candlePixels(page)).toBeGreaterThan(2000);
    expect(await page.locator('.candles tr.open').count()).toBeGreaterThan(0);
  });

  it('misses nothing and counts nothing twice of the trades made while its history was loading', async () => {
    const page = await newPage();
    await page.route('**/api/trades*', async (route) => {
      await trade(2000);
      const response = await route.fetch();
      await trade(4000);
      await route.fulfill({ response });
    });
    await page.goto(`${server.url}?symbol=AMBER`);
    await expectStatus(page, /Live/);
    await expectRecomputed(page, 1000);
  });

  it('says that it is disconnected, and catches up on what it missed', async () => {
    const page = await open();
    await expectRecomputed(page, 1000);
    await trade(2000);
    server.available = false;
    server.dropConnections();
    await expectStatus(page, /Disconnected/);
    now += 20_000;
    await trade(1000);
    server.available = true;
    await expectStatus(page, /Live/);
    await trade(2000);
    await expectRecomputed(page, 1000);
    excuse(/WebSocket connection/);
  });

  it('is right after each change of size, over one connection', async () => {
    const page = await newPage();
    let sockets = 0;
    page.on('websocket', (socket) => {
      if (!socket.url().endsWith('/api/live')) return;
      sockets++;
      socket.on('close', () => sockets--);
    });
    await page.goto(`${server.url}?symbol=AMBER`);
    for (const [name, size] of [
      ['15s', 15_000],
      ['1s', 1000],
      ['1m', 60_000],
      ['15s', 15_000],
    ] as const) {
      await page.getByRole('button', { name, exact: true }).click();
      await trade(4000);
      await expectRecomputed(page, size);
    }
    await eventually(async () => expect(sockets).toBe(1));
  });

  it('goes on from its checkpoint after a reload, and asks only for what it lacks', async () => {
    const page = await open('?size=5s&symbol=BIRCH');
    await trade(3000);
    await expectRecomputed(page, 5000, 'BIRCH');
    const leftAt = now;

    server.available = false;
    await page.reload();
    await expectStatus(page, /Disconnected/);
    await expectRecomputed(page, 5000, 'BIRCH');

    now += 12_000;
    const asked = page.waitForRequest('**/api/trades*');
    server.available = true;
    const since = Number(new URL((await asked).url()).searchParams.get('since'));
    expect(leftAt - since).toBeLessThan(5000);
    await trade(2000);
    await expectRecomputed(page, 5000, 'BIRCH');
    excuse(/WebSocket connection/);
  });

  it('is right after an absence longer than its candles reach back', async () => {
    const page = await open();
    await expectRecomputed(page, 1000);
    await page.goto('about:blank');
    now += HOUR + 300;
    await page.goto(`${server.url}?symbol=AMBER`);
    await expectRecomputed(page, 1000);
  });

  it('starts from history if its snapshot is damaged', async () => {
    const page = await newPage();
    await page.addInitScript(() => localStorage.setItem('candles/1000', 'no snapshot'));
    await page.goto(`${server.url}?symbol=AMBER`);
    await expectRecomputed(page, 1000);
  });

  it('shows a symbol that looks like markup as text', async () => {
    const page = await open();
    await page.getByRole('button', { name: MARKUP }).click();
    await expectRecomputed(page, 1000, MARKUP);
    expect(await page.locator('img').count()).toBe(0);
  });

  it('says that there are no trades until the first is made', async () => {
    now = OPENS_AT - 1000;
    const page = await open();
    await page.getByText('No trades yet.').waitFor();
    await trade(5000);
    await expectRecomputed(page, 1000);
    expect(await page.locator('.empty').count()).toBe(0);
  });

  it('says why it has failed, and tries again when asked', async () => {
    const page = await newPage();
    await page.route('**/api/trades*', (route) => route.fulfill({ status: 403 }));
    await page.goto(`${server.url}?symbol=AMBER`);
    expect(await page.getByRole('alert').textContent()).toContain('refused the history, with status 403');
    await page.unrouteAll();
    await page.getByRole('button', { name: 'Try again' }).click();
    await expectRecomputed(page, 1000);
    excuse(/status of 403/);
  });

  it('fits a phone', async () => {
    const page = await newPage({ viewport: { width: 360, height: 740 } });
    await page.goto(server.url);
    await expectRecomputed(page, 1000, MARKUP);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it('is started by one command, on loopback', async () => {
    const child = spawn(process.execPath, ['--import', 'tsx', 'examples/candles/start.ts'], {
      cwd: ROOT,
      env: { ...process.env, PORT: '0' },
    });
    try {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(child.stdout, 'data')))!;
      const page = await newPage();
      await page.goto(url);
      await eventually(async () => expect((await readPage(page)).ranking).toHaveLength(4));
      await page.close();
    } finally {
      child.kill();
    }
  });
});
