import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, vi } from 'vitest';
import { findChromium, launchChromium, NO_CHROMIUM } from './chromium.js';

/** Only a failing test waits this long. */
export const PATIENCE = 60_000;

export const eventually = <T>(check: () => Promise<T>): Promise<T> =>
  vi.waitFor(check, { timeout: PATIENCE, interval: 100 });

export interface Pages {
  /** A blank page with storage of its own, which is closed after the test. */
  newPage(options?: BrowserContextOptions): Promise<Page>;
  /** Warnings, errors and requests to other hosts. Any that a test leaves here fail it. */
  complaints: string[];
}

const isLocal = (url: string): boolean => ['127.0.0.1', ''].includes(new URL(url).hostname);

/** Runs one Chromium for the tests of the suite that calls it. */
export function usePages(): Pages {
  let browser: Browser;
  const complaints: string[] = [];

  beforeAll(async () => {
    const path = findChromium();
    if (!path) throw new Error(NO_CHROMIUM);
    browser = await launchChromium(path);
  });

  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(complaints.splice(0), 'console output, exceptions and foreign requests').toEqual([]);
  });

  afterAll(() => browser?.close());

  async function newPage(options?: BrowserContextOptions): Promise<Page> {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(PATIENCE);
    const page = await context.newPage();
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) complaints.push(message.text());
    });
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('request', (request) => {
      if (!isLocal(request.url())) complaints.push(`requested ${request.url()}`);
    });
    return page;
  }

  return { newPage, complaints };
}
