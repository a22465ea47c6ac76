import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/compiler.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const textOf = (page: string) => readFileSync(join(ROOT, page), 'utf8');

export function blocksOf(page: string) {
  return [...textOf(page).matchAll(/^ *```(\w*)\n([^]*?)^ *```$/gm)].map(([, language, code]) => ({
    language,
    code,
  }));
}

/** Each TypeScript block of a page whose next block is text, with that text: what the page says it prints. */
export function programsOf(page: string) {
  const blocks = blocksOf(page);
  return blocks.flatMap(({ language, code }, index) => {
    const next = blocks[index + 1];
    return language === 'ts' && next?.language === 'text' ? [{ code, printed: next.code }] : [];
  });
}
