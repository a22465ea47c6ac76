import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { typeErrors } from '../support/compiler.js';

it('the types of rolling and of sessions that end are inferred, and mistakes do not compile', () => {
  expect(typeErrors([fileURLToPath(new URL('inference.ts', import.meta.url))])).toEqual([]);
}, 180_000);
