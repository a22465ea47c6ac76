// Runs the built dashboard at its highest rate for a minute: npx tsx bench/dashboard.ts
import type { Browser, Page } from 'playwright-core';
import { findChromium, launchChromium, NO_CHROMIUM } from '../spec/browser/chromium.js';
import { DashboardPage } from '../spec/browser/dashboard-page.js';
import { serveDashboard } from '../spec/browser/site.js';

const WARM_UP = 5000;
const DURATION = 60_000;
const LONG_TASK = 50;
const HEAP_FLAGS = ['--js-flags=--expose-gc', '--enable-precise-memory-info'];

/** Times are in microseconds. `tdur` leaves out the time for which the thread was not running. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  tdur?: number;
}

/** What `HEAP_FLAGS` add to a page. */
interface HeapProbes {
  gc: () => void;
  performance: { memory: { usedJSHeapSize: number } };
}

interface Task {
  elapsed: number;
  cpu: number;
}

/** The page's own tasks, in milliseconds. They come from a trace, as the Long Tasks API hides the short ones. */
function tasksOf(trace: Buffer): Task[] {
  const { traceEvents } = JSON.parse(trace.toString()) as { traceEvents: TraceEvent[] };
  const start = traceEvents.find(({ name }) => name === 'bench-start');
  const end = traceEvents.find(({ name }) => name === 'bench-end');
  if (!start || !end) throw new Error('The trace does not cover the whole run; its buffer may have filled.');
  const tasks = traceEvents
    .filter(({ name, pid, tid }) => name === 'RunTask' && pid === start.pid && tid === start.tid)
    .filter(({ ts }) => ts >= start.ts && ts <= end.ts)
    .map(({ dur = 0, tdur = 0 }) => ({ elapsed: dur / 1000, cpu: tdur / 1000 }));
  if (!tasks.length) throw new Error("The trace has no RunTask event on the page's thread.");
  return tasks;
}

/** Collects and reads in one task: between two, the running page would make megabytes of new garbage. */
function heapAfterCollection(page: Page): Promise<number> {
  return page.evaluate(() => {
    const { gc, performance } = globalThis as unknown as HeapProbes;
    gc();
    return performance.memory.usedJSHeapSize;
  });
}

/** Marks the trace, and reads the page's clock and its count of bids in one task. */
function checkpoint({ page }: DashboardPage, mark: string): Promise<{ at: number; fed: number }> {
  return page.locator('#summary [data-slot=fed]').evaluate(
    (slot, name) => ({
      at: performance.mark(name).startTime,
      fed: Number(slot.textContent.replaceAll(',', '')),
    }),
    mark,
  );
}

async function measure(browser: Browser, url: string): Promise<[label: string, figure: string][]> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 960 } });
  const dashboard = new DashboardPage(page);
  await page.goto(url);
  await dashboard.slideToEnd('Rate');
  // The first call injects Playwright's own script, which would otherwise count as growth of the heap.
  await checkpoint(dashboard, 'bench-warm-up');
  await page.waitForTimeout(WARM_UP);

  // Forced collections are long tasks of our own making, so they stay outside the trace.
  const heapAtStart = await heapAfterCollection(page);
  await browser.startTracing(page, {
    categories: ['-*', 'disabled-by-default-devtools.timeline', 'blink.user_timing'],
  });
  const start = await checkpoint(dashboard, 'bench-start');
  await page.waitForTimeout(DURATION);
  const end = await checkpoint(dashboard, 'bench-end');
  const trace = await browser.stopTracing();
  const heapAtEnd = await heapAfterCollection(page);

  const fault = page.getByRole('alert');
  if (await fault.isVisible()) throw new Error(`The page failed: ${await fault.innerText()}`);

  const tasks = tasksOf(trace);
  const elapsed = end.at - start.at;
  const longest = tasks.reduce((a, b) => (b.elapsed > a.elapsed ? b : a));
  const busy = tasks.reduce((total, { cpu }) => total + cpu, 0) / elapsed;
  const whole = (value: number): string => Math.round(value).toLocaleString('en-US');
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;
  return [
    ['Rate asked for', await page.locator('output[for=rate]').innerText()],
    ['Rate achieved', `${whole((1000 * (end.fed - start.fed)) / elapsed)}/s over ${whole(elapsed / 1000)} s`],
    ['Longest task', `${longest.elapsed.toFixed(1)} ms, ${longest.cpu.toFixed(1)} ms of it on the CPU`],
    [
      `Tasks over ${LONG_TASK} ms`,
      `${tasks.filter((task) => task.elapsed > LONG_TASK).length} of ${whole(tasks.length)}`,
    ],
    ['Most CPU in one task', `${tasks.reduce((most, { cpu }) => Math.max(most, cpu), 0).toFixed(1)} ms`],
    ['Main thread on the CPU', `${whole(100 * busy)}% of the time`],
    ['Heap after collection', `${megabytes(heapAtStart)} at the start, ${megabytes(heapAtEnd)} at the end`],
  ];
}

async function report(executable: string): Promise<void> {
  const site = await serveDashboard();
  let browser: Browser | undefined;
  try {
    browser = await launchChromium(executable, HEAP_FLAGS);
    console.log(`The dashboard in headless Chromium ${browser.version()}, without a GPU`);
    for (const [label, figure] of await measure(browser, site.url))
      console.log(`  ${label.padEnd(24)}${figure}`);
  } finally {
    await browser?.close();
    await site.close();
  }
}

const executable = findChromium();
if (executable) await report(executable);
else console.log(`Skipped the dashboard. ${NO_CHROMIUM}`);
