import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { draw } from './draw.js';
import type { Figure } from './figure.js';

export interface Difference {
  file: string;
  problem: 'missing' | 'stale' | 'orphaned';
}

/** Each file's text, by name. A spec that runs once for each store has to see the same every time. */
export function drawAll(figures: readonly Figure[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const figure of figures) {
    if (!/^[a-z\d-]+$/.test(figure.name))
      throw new Error(`The figure name '${figure.name}' must be lower-case letters, digits and dashes.`);
    const file = `${figure.name}.svg`;
    const svg = draw(figure);
    if ((files.get(file) ?? svg) !== svg) throw new Error(`Two specs draw '${figure.name}' differently.`);
    files.set(file, svg);
  }
  return files;
}

export function differences(folder: string, files: ReadonlyMap<string, string>): Difference[] {
  const present = existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith('.svg')) : [];
  return [...new Set([...files.keys(), ...present])].sort().flatMap((file): Difference[] => {
    if (!files.has(file)) return [{ file, problem: 'orphaned' }];
    if (!present.includes(file)) return [{ file, problem: 'missing' }];
    // Git may have checked the file out with Windows line endings.
    const found = readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n');
    return found === files.get(file) ? [] : [{ file, problem: 'stale' }];
  });
}

export function update(folder: string, files: ReadonlyMap<string, string>): void {
  mkdirSync(folder, { recursive: true });
  for (const { file } of differences(folder, files)) {
    const svg = files.get(file);
    if (svg === undefined) rmSync(join(folder, file));
    else writeFileSync(join(folder, file), svg);
  }
}
