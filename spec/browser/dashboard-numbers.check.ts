// The feed gives the same bid for the same arrival time, fifty a second. So the page's count of bids and the time of its
// last one say which bids it should have had, and plain loops over those say what it should show.
import type { TimeWindow } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import type { Bid } from '../../examples/dashboard/bid.js';
import { inventBid, readSuppliers } from '../../examples/dashboard/market.js';
import { ZoneClock } from '../../examples/dashboard/view/format.js';
import { freezePages } from './chromium.js';
import type { DashboardPage } from './dashboard-page.js';
import { drain, useDashboard, ZONE } from './dashboard-suite.js';
import { eventually } from './pages.js';

const SPACING = 20;
const OUT_OF_ORDER = 2000;
const SUPPLIERS = readSuppliers('');
const clock = new ZoneClock(ZONE);

async function bidsFedTo(dashboard: DashboardPage, disorder: number): Promise<Bid[]> {
  const length = await dashboard.number('summary', 'fed');
  const last = await dashboard.lastArrival();
  expect(length).toBeGreaterThan(3000);
  return Array.from({ length }, (_, age) => inventBid(SUPPLIERS, last - age * SPACING, disorder));
}

const totalOf = (bids: Bid[]): number => bids.reduce((total, { price }) => total + price, 0);

const within = ({ start, end }: TimeWindow, bids: Bid[]): Bid[] =>
  bids.filter(({ time }) => time >= start && time < end);

/** The first window to end after `time`. */
function windowAt(time: number, size: number, slide = size): TimeWindow {
  const end = (Math.floor(time / slide) + 1) * slide;
  return { start: end - size, end };
}

const newestOf = (bids: Bid[]): number => Math.max(...bids.map(({ time }) => time));

/** Newest first. */
function revenueOf(bids: Bid[], rows: number) {
  const newest = newestOf(bids);
  return Array.from({ length: rows }, (_, age) => {
    const window = windowAt(newest - age * 2000, 2000);
    const inside = within(window, bids);
    return { window: clock.window(window), total: totalOf(inside), bids: inside.length };
  });
}

function boardOf(window: TimeWindow, bids: Bid[]) {
  const inside = within(window, bids);
  const leaders = SUPPLIERS.map((supplier) => ({
    supplier,
    total: totalOf(inside.filter((bid) => bid.supplier === supplier)),
  }));
  // The names are in alphabetical order and the sort is stable, so ties fall as windowTopN has them.
  leaders.sort((a, b) => b.total - a.total);
  return { window: clock.window(window), leaders: leaders.filter(({ total }) => total > 0).slice(0, 5) };
}

async function expectToday(dashboard: DashboardPage, bids: Bid[]): Promise<void> {
  expect(await dashboard.number('today', 'bids')).toBe(bids.length);
  expect(await dashboard.number('today', 'headline')).toBe(totalOf(bids));
  expect(await dashboard.number('summary', 'dropped')).toBe(0);
}

describe("the dashboard's numbers equal a recomputation from the feed", () => {
  const { open, openOnVirtualTime } = useDashboard();

  /** No bid is more than 10 s late, so none is dropped, and many revise a closed window. */
  const DISORDERLY = 'disorder=2000&allowed-lateness=10000';

  /** Lets the last bids be ticked and drawn, for less time than the page takes to go idle, and compares. */
  async function expectLiveNumbers(dashboard: DashboardPage): Promise<void> {
    await dashboard.click('Pause feed');
    await dashboard.page.clock.runFor(600);
    const bids = await bidsFedTo(dashboard, 2000);
    const trailing = windowAt(newestOf(bids), 10_000, 1000);
    const closed = windowAt(newestOf(bids) - OUT_OF_ORDER - 10_000, 10_000);

    const rows = await dashboard.revenueRows();
    expect(rows).toMatchObject(revenueOf(bids, 35));
    expect(rows[0].status).toBe('early');
    expect(await dashboard.number('trailing', 'headline')).toBe(totalOf(within(trailing, bids)));
    expect(await dashboard.board('trailing')).toEqual({ ...boardOf(trailing, bids), status: 'early' });
    expect(await dashboard.board('closed')).toMatchObject(boardOf(closed, bids));
    await expectToday(dashboard, bids);
  }

  it.each([700, 1900, 4300])('while their windows are open, %i ms after loading', async (elapsed) => {
    const dashboard = await openOnVirtualTime(DISORDERLY);
    await dashboard.openRevenueTable();
    await dashboard.page.clock.runFor(elapsed);
    await expectLiveNumbers(dashboard);
  });

  it('after a reload that took half a minute', async () => {
    const dashboard = await openOnVirtualTime(DISORDERLY);
    const { page } = dashboard;
    await page.clock.runFor(1500);
    const before = await dashboard.number('today', 'bids');
    await page.clock.setSystemTime((await page.evaluate(() => Date.now())) + 30_000);
    await page.reload();
    await dashboard.openRevenueTable();
    await page.clock.runFor(1500);
    await expectLiveNumbers(dashboard);
    expect(await dashboard.number('today', 'bids')).toBeGreaterThan(before + 30_000 / SPACING);
  });

  /** No bid is more than 2.5 s late, which leaves a busy machine seconds to spare before one is dropped. */
  const ORDERLY = 'disorder=500&allowed-lateness=6000';

  async function openAndCatchUp(): Promise<DashboardPage> {
    const dashboard = await open(ORDERLY);
    await eventually(async () => expect(await dashboard.number('today', 'bids')).toBeGreaterThan(3600));
    return dashboard;
  }

  /** Returns the bids that the page has had. */
  async function expectFinalNumbers(dashboard: DashboardPage): Promise<Bid[]> {
    await dashboard.openRevenueTable();
    const rows = await drain(dashboard);
    const bids = await bidsFedTo(dashboard, 500);
    expect(rows.length).toBeGreaterThan(15);
    expect(rows).toMatchObject(revenueOf(bids, rows.length));
    await expectToday(dashboard, bids);
    return bids;
  }

  it('after the tab was frozen for much longer than idleAfter and the allowed lateness', async () => {
    const FROZEN = 15_000;
    const dashboard = await openAndCatchUp();
    const { page } = dashboard;
    await page.evaluate(`
      window.longestStop = 0;
      let lastBeat = Date.now();
      setInterval(() => {
        longestStop = Math.max(longestStop, Date.now() - lastBeat);
        lastBeat = Date.now();
      }, 50);`);
    const frozenAt = Date.now();
    await freezePages(page.context().browser()!, FROZEN);

    await eventually(async () => expect(await dashboard.lastArrival()).toBeGreaterThan(frozenAt + FROZEN));
    expect(await page.evaluate('longestStop')).toBeGreaterThan(FROZEN - 1000);
    const bids = await expectFinalNumbers(dashboard);
    expect(bids.at(-1)?.arrival).toBeLessThan(frozenAt - 70_000);
  });

  it('after two reloads, which keep the totals', async () => {
    const dashboard = await openAndCatchUp();
    const since = await dashboard.text('today', 'since');
    for (let reloads = 0; reloads < 2; reloads++) {
      // A page that started afresh would begin so much later.
      await dashboard.page.waitForTimeout(2000);
      const before = await dashboard.number('today', 'headline');
      await dashboard.page.reload();
      await eventually(async () =>
        expect(await dashboard.number('today', 'headline')).toBeGreaterThan(before),
      );
    }
    await expectFinalNumbers(dashboard);
    expect(await dashboard.text('today', 'since')).toBe(since);
    expect(await dashboard.page.locator('#warning').isVisible()).toBe(false);
  });

  it('after a reload with a damaged snapshot, which the page reports', async () => {
    const dashboard = await openOnVirtualTime(DISORDERLY);
    const { page } = dashboard;
    await page.clock.runFor(500);
    await page.addInitScript(
      "sessionStorage.setItem('live-bids', sessionStorage.getItem('live-bids').slice(0, -9))",
    );
    await page.reload();
    await dashboard.openRevenueTable();
    await page.clock.runFor(500);
    expect(await page.locator('#warning').innerText()).toMatch(/^Some totals were not kept\. /);
    await expectLiveNumbers(dashboard);
  });
});
