import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run, useApp } from './app.js';

const app = useApp();

/** Its arguments name the builds of the operator, of the checkpoint that saves and of the one that restores. */
const PROGRAM = `
  import { createRequire } from 'node:module';
  import { Subject } from 'rxjs';

  const load = { esm: (name) => import(name), cjs: createRequire(import.meta.url) };
  const [operating, saving, restoring] = process.argv.slice(2);
  const { agg, tumblingEventTime } = await load[operating]('rxjs-event-time');

  async function start(build, snapshot) {
    const { Checkpoint } = await load[build]('rxjs-event-time/checkpoint');
    const checkpoint = new Checkpoint(snapshot);
    const sales = new Subject();
    const options = { size: 10, time: 'at', key: ['shop', 'till'], aggregate: agg.sum('price') };
    sales
      .pipe(tumblingEventTime({ ...options, checkpoint: checkpoint.for('sales') }))
      .subscribe(({ key, value }) => console.log(key.shop, key.till, value));
    return { checkpoint, sales };
  }

  const before = await start(saving, null);
  before.sales.next({ at: 1, shop: 'north', till: 1, price: 5 });
  const after = await start(restoring, before.checkpoint.save());
  after.sales.next({ at: 2, shop: 'north', till: 1, price: 6 });
  after.sales.complete();`;

it.each([
  ['esm', 'esm', 'esm'],
  ['cjs', 'cjs', 'cjs'],
  ['esm', 'cjs', 'esm'],
  ['esm', 'esm', 'cjs'],
  ['cjs', 'esm', 'esm'],
])('an operator of the %s build is saved by the %s build, and restored by the %s build', (...builds) => {
  writeFileSync(join(app, 'restart.mjs'), PROGRAM);
  expect(run(app, 'node', 'restart.mjs', ...builds)).toBe('north 1 11\n');
});
