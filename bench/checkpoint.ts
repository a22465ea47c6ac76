import { strictEqual } from 'node:assert';
import { EMPTY, Subject, type OperatorFunction } from 'rxjs';
import {
  agg,
  hop,
  session,
  tumblingEventTime,
  type CheckpointPart,
  type WindowResult,
} from 'rxjs-event-time';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import { collectGarbage } from './measure.js';
import { figure, printTable } from './report.js';

interface Sale {
  at: number;
  shop: string;
  price: number;
}

type Query = (checkpoint: CheckpointPart) => OperatorFunction<Sale, WindowResult<string, number>>;

const START = Date.UTC(2026, 0, 1);
const ROUNDS = 7;

const SUM = { time: 'at', key: 'shop', aggregate: agg.sum<Sale>('price') } as const;

const QUERIES: Record<string, Query> = {
  tumbling: (checkpoint) => tumblingEventTime({ size: '1d', ...SUM, checkpoint }),
  hop: (checkpoint) => hop({ size: '1d', slide: '12h', ...SUM, checkpoint }),
  session: (checkpoint) => session({ gap: '1d', ...SUM, checkpoint }),
};

/** Keys have 10 characters, and sums up to 6. */
const saleOf = (index: number): Sale => ({
  at: START + index,
  shop: `shop${String(index).padStart(6, '0')}`,
  price: 100 + (index % 1000) / 4,
});

function bestMillis(work: () => void): number {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    collectGarbage();
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** Every key's sum has to come back. */
function verify(query: Query, snapshot: string, sales: readonly Sale[]): void {
  const sums = new Map<string, number>();
  EMPTY.pipe(query(new Checkpoint(snapshot).for('sums'))).subscribe(({ key, value }) => sums.set(key, value));
  for (const { shop, price } of sales) strictEqual(sums.get(shop), price);
}

function measure(query: Query, keys: number): string[] {
  const sales = Array.from({ length: keys }, (_, index) => saleOf(index));
  const source = new Subject<Sale>();
  const checkpoint = new Checkpoint();
  const subscription = source.pipe(query(checkpoint.for('sums'))).subscribe();
  for (const sale of sales) source.next(sale);

  let snapshot = '';
  const save = bestMillis(() => (snapshot = checkpoint.save(keys)));
  subscription.unsubscribe();
  const restore = bestMillis(() => {
    const restored = query(new Checkpoint(snapshot).for('sums'));
    source.pipe(restored).subscribe().unsubscribe();
  });
  verify(query, snapshot, sales);
  return [keys, save, restore, snapshot.length / keys].map(figure);
}

/** What it costs to save and restore one open sum for each key, and at ten times the keys. */
export function checkpoints(): void {
  const rows = Object.entries(QUERIES).flatMap(([name, query]) =>
    [10_000, 100_000].map((keys) => [name, ...measure(query, keys)]),
  );
  printTable('Checkpoints', ['Query', 'Open sums', 'Save, ms', 'Restore, ms', 'Bytes per key'], rows);
}
