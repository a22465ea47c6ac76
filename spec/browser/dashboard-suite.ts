import type { BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect } from 'vitest';
import { DashboardPage, type RevenueRow } from './dashboard-page.js';
import { eventually, usePages } from './pages.js';
import { serveDashboard, type Site } from './site.js';

/** A zone in which it is about noon, so that no test meets midnight by chance. */
function noonZone(): string {
  const hoursBehind = new Date().getUTCHours() - 12;
  return `Etc/GMT${hoursBehind < 0 ? '' : '+'}${hoursBehind}`;
}

export const ZONE = noonZone();

/** About noon in that zone, on a fixed day. */
const VIRTUAL_START = Date.UTC(2025, 5, 3, new Date().getUTCHours(), 20, 7);

/** Builds and serves the dashboard for the tests of the suite that calls it. */
export function useDashboard() {
  const { newPage } = usePages();
  let site: Site;

  beforeAll(async () => {
    site = await serveDashboard();
  });

  afterAll(() => site?.close());

  async function open(query = '', options?: BrowserContextOptions): Promise<DashboardPage> {
    const page = await newPage({ timezoneId: ZONE, ...options });
    await page.goto(`${site.url}?${query}`);
    return new DashboardPage(page);
  }

  /** The page's time moves only by `page.clock`, so a slow machine sees what a fast one does. */
  async function openOnVirtualTime(query = ''): Promise<DashboardPage> {
    const page = await newPage({ timezoneId: ZONE });
    // The clock runs between these two calls, and cannot be paused in its past.
    await page.clock.install({ time: VIRTUAL_START - 600_000 });
    await page.clock.pauseAt(VIRTUAL_START);
    await page.goto(`${site.url}?${query}`);
    return new DashboardPage(page);
  }

  return { open, openOnVirtualTime };
}

/** Pauses the feed, and waits until the watermark has passed every bid by the allowed lateness. */
export async function drain(dashboard: DashboardPage): Promise<RevenueRow[]> {
  await dashboard.click('Pause feed');
  return eventually(async () => {
    const rows = await dashboard.revenueRows();
    const last = rows.findIndex(({ bids }) => bids > 0);
    expect(rows[last - 1]).toMatchObject({ bids: 0, total: 0, status: 'final' });
    return rows.slice(last);
  });
}
