import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Imports point one way: each of these folders may not reach the ones named beside it. */
const outer = ['rxjs', 'rxjs/*', '**/operators/*', '**/scheduler/*'];
const parts = ['**/assigners/*', '**/aggregators/*', '**/triggers/*', '**/evictors/*'];
const layers = {
  engine: outer,
  '{assigners,aggregators,triggers,evictors}': [...outer, '**/engine/*'],
  time: [...outer, '**/engine/*', ...parts],
  base: [...outer, '**/engine/*', ...parts, '**/time/*'],
};

export default defineConfig(
  { ignores: ['**/dist', '**/target'] },
  js.configs.recommended,
  {
    files: ['{lib,examples,bench,scripts}/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'no-eval': 'error',
    },
  },
  {
    files: ['{spec,marbles}/**/*.ts', '*.ts'],
    extends: [tseslint.configs.recommended],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  Object.entries(layers).map(([folder, patterns]) => ({
    files: [`lib/${folder}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  })),
);
