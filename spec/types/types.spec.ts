import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import oldest from 'typescript-5.4';
import { expect, it } from 'vitest';
import { typeErrors, type Compiler } from '../support/compiler.js';

const programs = readdirSync(fileURLToPath(new URL('.', import.meta.url)))
  .filter((name) => !name.endsWith('.spec.ts'))
  .map((name) => fileURLToPath(new URL(name, import.meta.url)));

it('types are inferred inside and outside pipe(), and mistakes do not compile', () => {
  expect(typeErrors(programs)).toEqual([]);
}, 180_000);

it('the same holds on TypeScript 5.4, the oldest that is supported', () => {
  const files = programs.filter((file) => !file.endsWith('outer-windows.ts'));
  expect(typeErrors(files, undefined, oldest as unknown as Compiler)).toEqual([]);
}, 180_000);
