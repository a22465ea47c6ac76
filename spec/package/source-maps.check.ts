import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { SourceMap, type SourceMapping } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { run, useApp } from './app.js';

const app = useApp();
const installed = join(app, 'node_modules/rxjs-event-time');

const PROGRAM = `
  try {
    tumblingEventTime({ size: 'soon', time: 'at' });
  } catch (error) {
    console.log(error.stack);
  }`;

const lineOf = (file: string, line: number) => readFileSync(file, 'utf8').split('\n')[line];
const mapOf = (file: string) => JSON.parse(readFileSync(`${file}.map`, 'utf8'));

describe.each([
  { build: 'esm', extension: 'mjs', header: "import { tumblingEventTime } from 'rxjs-event-time';" },
  { build: 'cjs', extension: 'cjs', header: "const { tumblingEventTime } = require('rxjs-event-time');" },
])('in the $build build', ({ build, extension, header }) => {
  it('a stack trace leads to the line of TypeScript that threw', () => {
    writeFileSync(join(app, `throws.${extension}`), header + PROGRAM);
    const stack = run(app, 'node', '--enable-source-maps', `throws.${extension}`);
    const frames = [...stack.matchAll(/rxjs-event-time\/(\S+):(\d+):\d+/g)];
    const files = frames.map(([, file]) => file);

    expect(files).toContain('lib/operators/tumbling-event-time.ts');
    expect(files.filter((file) => !/^lib\/.*\.ts$/.test(file))).toEqual([]);
    const [, file, line] = frames[0];
    expect(lineOf(join(installed, file), Number(line) - 1)).toContain('new EventTimeError(');
  });

  it("an operator's declaration leads to its TypeScript", () => {
    const file = join(installed, 'dist', build, 'operators/tumbling-event-time.d.ts');
    const text = readFileSync(file, 'utf8');
    const name = text.indexOf('function tumblingEventTime') + 'function '.length;
    const { line, character } = ts
      .createSourceFile(file, text, ts.ScriptTarget.Latest)
      .getLineAndCharacterOfPosition(name);
    const entry = new SourceMap(mapOf(file)).findEntry(line, character) as SourceMapping;

    const source = resolve(dirname(file), entry.originalSource);
    expect(source).toBe(join(installed, 'lib/operators/tumbling-event-time.ts'));
    expect(lineOf(source, entry.originalLine).slice(entry.originalColumn)).toMatch(/^tumblingEventTime\b/);
  });

  it('every file has a map, whose source is in the package', () => {
    const folder = join(installed, 'dist', build);
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(js|d\.ts)$/.test(name))
      .map((name) => join(folder, name));
    const sources = files.map((file) => resolve(dirname(file), mapOf(file).sources[0]));
    expect(sources.length).toBeGreaterThan(100);
    expect(sources.filter((source) => !existsSync(source))).toEqual([]);
  });
});
