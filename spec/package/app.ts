import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { ROOT } from '../support/compiler.js';

export const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

export const tool = (name: string) => join(ROOT, 'node_modules/.bin', name);

/** Packs what `npm run build` left in dist/, and returns the tarball's path. */
export function pack(folder: string): string {
  const name = run(ROOT, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder);
  return join(folder, name.trim());
}

/** Makes an application in a new folder, with RxJS and this package from `source`. */
export function install(app: string, source: string): void {
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{}');
  run(app, 'npm', 'install', '--prefer-offline', 'rxjs@7', source);
}

/** The folder of an application that has the tarball installed, for as long as the calling suite runs. */
export function useApp(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'event-time-')));
  const app = join(folder, 'app');
  beforeAll(() => install(app, pack(folder)));
  afterAll(() => rmSync(folder, { recursive: true }));
  return app;
}
