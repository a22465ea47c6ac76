import { mkdtemp, rm } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, preview, type InlineConfig } from 'vite';

export interface Site {
  url: string;
  close(): Promise<void>;
}

/** Builds a Vite project into a temporary folder and serves it on a free local port. */
export async function serveSite(root: URL): Promise<Site> {
  const outDir = await mkdtemp(join(tmpdir(), 'site-'));
  const remove = (): Promise<void> => rm(outDir, { recursive: true, force: true });
  const config: InlineConfig = {
    root: fileURLToPath(root),
    logLevel: 'warn',
    build: { outDir, emptyOutDir: true },
    preview: { host: '127.0.0.1', port: 0 },
  };
  try {
    await build(config);
    const server = await preview(config);
    const { port } = server.httpServer.address() as AddressInfo;
    return { url: `http://127.0.0.1:${port}/`, close: () => server.close().finally(remove) };
  } catch (error) {
    await remove();
    throw error;
  }
}

export const serveDashboard = (): Promise<Site> =>
  serveSite(new URL('../../examples/dashboard', import.meta.url));
