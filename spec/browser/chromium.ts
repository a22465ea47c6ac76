import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { chromium, type Browser } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

export const NO_CHROMIUM = `No Chromium found: put one of ${NAMES.join(', ')} on PATH, or set CHROMIUM to its path.`;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The browser that `CHROMIUM` names, or else the first one on `PATH`. */
export function findChromium({ CHROMIUM, PATH = '' } = process.env): string | undefined {
  if (CHROMIUM) {
    if (isProgram(CHROMIUM)) return CHROMIUM;
    throw new Error(`CHROMIUM is set to ${CHROMIUM}, which is not an executable file.`);
  }
  const folders = PATH.split(delimiter).filter(Boolean);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(isProgram);
}

/** Playwright itself turns off the browser's background networking, updates and sync. */
export function launchChromium(executablePath: string, flags: string[] = []): Promise<Browser> {
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', ...flags] });
}

/**
 * Has the operating system stop the processes that run this browser's pages, as when a laptop sleeps. The protocol's
 * own `Page.setWebLifecycleState` freezes only a hidden page, and Playwright keeps every page visible.
 */
export async function freezePages(browser: Browser, milliseconds: number): Promise<void> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const renderers = processInfo.filter(({ type }) => type === 'renderer');
  try {
    for (const { id } of renderers) process.kill(id, 'SIGSTOP');
    await setTimeout(milliseconds);
  } finally {
    for (const { id } of renderers) process.kill(id, 'SIGCONT');
  }
}
