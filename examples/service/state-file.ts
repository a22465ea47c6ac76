import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

export function readState(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

/** A rename is atomic, so a crash leaves the old snapshot or the new one, and never half of one. */
export function writeState(path: string, snapshot: string): void {
  const draft = `${path}.draft`;
  writeFileSync(draft, snapshot, { flush: true });
  renameSync(draft, path);
}
