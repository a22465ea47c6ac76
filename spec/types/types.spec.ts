import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { typeErrors } from '../support/compiler.js';

it('types are inferred inside pipe(), and mistakes do not compile', () => {
  const file = fileURLToPath(new URL('inference.ts', import.meta.url));
  expect(typeErrors([file])).toEqual([]);
}, 180_000);
