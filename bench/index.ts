// npm run bench [-- part ...]: see docs/performance.md.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { chart } from './chart.js';
import { memory } from './memory.js';
import { queries } from './queries.js';
import { throughput } from './throughput.js';
import { longHop, options, pauses } from './variants.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { chart: { type: 'boolean' }, 'no-flink': { type: 'boolean' } },
});

const parts: Record<string, () => void> = {
  queries,
  hop: longHop,
  throughput() {
    const bars = throughput(!flags['no-flink']);
    if (flags.chart) writeFileSync(new URL('../docs/performance.svg', import.meta.url), chart(bars));
  },
  options,
  pauses,
  memory,
  dashboard() {
    console.log('\n## The dashboard\n');
    const script = fileURLToPath(new URL('dashboard.ts', import.meta.url));
    execFileSync(process.execPath, [...process.execArgv, script], { stdio: 'inherit' });
  },
};

const chosen = (positionals.length ? positionals : Object.keys(parts)).map((name) => {
  const part = parts[name];
  if (!part) throw new Error(`The benchmark has no part "${name}"; it has ${Object.keys(parts).join(', ')}.`);
  return part;
});

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model ?? 'an unknown processor'}`);
for (const part of chosen) part();
