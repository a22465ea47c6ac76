import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import type { Page } from 'playwright-core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocketServer, type WebSocket } from 'ws';
import { blocksOf } from '../package/markdown.js';
import { eventually, usePages } from './pages.js';
import { bundle, openWith } from './snippets.js';

const { newPage, complaints } = usePages();
const recipesOf = (heading: string): string[] =>
  blocksOf('docs/dashboards.md', heading).map(({ code }) => code);

const expectInPage = (page: Page, expression: string, value: unknown): Promise<void> =>
  eventually(async () => expect(await page.evaluate(expression)).toEqual(value));

describe('the Web Worker recipe', () => {
  async function open(bids: object[]): Promise<Page> {
    const [inWorker, onPage] = recipesOf('A Web Worker');
    const source = `
      import { concat, NEVER } from 'rxjs';
      self.bids$ = concat(${JSON.stringify(bids)}, NEVER);`;
    const main = `
      import { leaders$ } from 'recipe';
      window.subscription = leaders$.subscribe({
        next: (table) => (window.leaders = table.at(-1).value.map(({ key, value }) => [key, value])),
        error: (error) => (window.failure = error.message),
      });`;
    const page = await newPage();
    await openWith(page, '', {
      'main.js': await bundle({ main, recipe: onPage }),
      'leaders.worker.ts': await bundle({
        main: "import 'source'; import 'recipe';",
        source,
        recipe: inWorker,
      }),
    });
    return page;
  }

  it('brings a live ranking to the page, and ends the worker on unsubscribing', async () => {
    const page = await open([
      { time: 1, supplier: 'Ash', price: 5 },
      { time: 2, supplier: 'Oak', price: 7 },
      { time: 3, supplier: 'Ash', price: 4 },
    ]);
    await expectInPage(page, 'window.leaders', [
      ['Ash', 9],
      ['Oak', 7],
    ]);
    expect(page.workers()).toHaveLength(1);
    await page.evaluate('subscription.unsubscribe()');
    await eventually(async () => expect(page.workers()).toEqual([]));
  });

  it("brings the worker's error to the page", async () => {
    const page = await open([{ time: 'soon', supplier: 'Ash', price: 5 }]);
    await expectInPage(page, 'window.failure', expect.stringContaining('soon'));
    await page.close();
    complaints.length = 0;
  });
});

describe('the WebSocket recipe', () => {
  it('keeps an open window across a broken connection and a clean close', async () => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const sockets: WebSocket[] = [];
    server.on('connection', (socket) => sockets.push(socket));

    const page = await newPage();
    const source = `window.url = 'ws://127.0.0.1:${(server.address() as AddressInfo).port}';`;
    const main = `
      import 'source';
      import { revenue$ } from 'recipe';
      revenue$.subscribe((table) => (window.totals = table.map(({ value }) => value)));`;
    const [recipe] = recipesOf('A WebSocket that reconnects');
    await openWith(page, '', { 'main.js': await bundle({ main, source, recipe }) });

    async function sendOnConnection(index: number, price: number): Promise<void> {
      await eventually(async () => expect(sockets).toHaveLength(index + 1));
      sockets[index].send(JSON.stringify({ time: 1000, price }));
    }
    await sendOnConnection(0, 1);
    await expectInPage(page, 'window.totals', [1]);
    sockets[0].terminate();
    await sendOnConnection(1, 10);
    await expectInPage(page, 'window.totals', [11]);
    sockets[1].close(1000);
    await sendOnConnection(2, 100);
    await expectInPage(page, 'window.totals', [111]);
  });
});

describe("a browser's own Observable as a source", () => {
  async function open(source: string): Promise<Page> {
    const main = `
      import { agg, tumblingEventTime } from 'rxjs-event-time';
      window.seen = [];
      const counts = tumblingEventTime({ size: 10, time: 'detail', aggregate: agg.count() });
      window.subscription = counts(${source}).subscribe({
        next: ({ window, value }) => seen.push(window.start + ': ' + value),
        error: (error) => seen.push(error.message),
        complete: () => seen.push('complete'),
      });
      window.bid = (detail) => document.dispatchEvent(new CustomEvent('bid', { detail }));`;
    const page = await newPage();
    await openWith(page, '', { 'main.js': await bundle({ main }) });
    return page;
  }

  it('gives its events and its completion', async () => {
    const page = await open("document.when('bid').take(3)");
    await page.evaluate('[1, 2, 15].forEach(bid)');
    await expectInPage(page, 'seen', ['0: 2', '10: 1', 'complete']);
  });

  it('gives what it emits while it is being subscribed', async () => {
    const page = await open('Observable.from([{ detail: 1 }, { detail: 15 }])');
    await expectInPage(page, 'seen', ['0: 1', '10: 1', 'complete']);
  });

  it('gives its error', async () => {
    const page = await open("new Observable((subscriber) => subscriber.error(new Error('broken')))");
    await expectInPage(page, 'seen', ['broken']);
  });

  it('is torn down on unsubscribing', async () => {
    const page = await open("document.when('bid').finally(() => seen.push('torn down'))");
    await page.evaluate('subscription.unsubscribe()');
    await expectInPage(page, 'seen', ['torn down']);
  });
});
