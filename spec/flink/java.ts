import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const harness = fileURLToPath(new URL('harness', import.meta.url));

/** On Windows, Maven is a batch file, which only a shell can start. */
const shell = process.platform === 'win32';

/** Whether Java and Maven, which the harness needs, are both on the path. */
export function hasJava(): boolean {
  return ['java', 'mvn'].every((tool) => spawnSync(tool, ['--version'], { shell }).status === 0);
}

/** Compiles the harness, and returns the arguments with which `java` runs one of its classes. */
export function buildHarness(mainClass: 'QueryRunner' | 'Benchmark'): string[] {
  if (!hasJava()) throw new Error('Running Flink needs Java 17 or later and Maven on the path.');
  execFileSync('mvn', ['--batch-mode', '--quiet', 'compile'], {
    cwd: harness,
    shell,
    stdio: ['ignore', 2, 2],
  });
  const libraries = readFileSync(join(harness, 'target', 'classpath.txt'), 'utf8');
  const classes = join(harness, 'target', 'classes');
  return ['-cp', classes + delimiter + libraries, `harness.${mainClass}`];
}
