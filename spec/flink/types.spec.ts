import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, typeErrors } from '../support/compiler.js';

const program = `
  import type { Observable, OperatorFunction } from 'rxjs';
  import { agg, asOfJoin, hop, numeric, rolling, windowJoin, windowTime, windowTopN, type WindowResult } from 'rxjs-event-time';
  import { toFlinkSql } from 'rxjs-event-time/flink';

  declare const rates$: Observable<{ at: number; currency: string }>;
  declare const totals: OperatorFunction<{ at: number }, WindowResult<string, { total: number }>>;
  const table = { table: 'a' };

  toFlinkSql(table, rolling({ range: '5m', time: 'at', key: 'sensor', aggregate: { mean: agg.mean('celsius') } }));
  toFlinkSql(table, asOfJoin(rates$, { left: { time: 'placedAt', key: 'unit' }, right: { time: 'at', key: 'currency' } }));
  toFlinkSql(
    table,
    windowJoin(rates$, {
      left: { time: 'placedAt', aggregate: agg.sum(numeric('price')) },
      right: { time: 'at', aggregate: agg.count() },
      size: '1m',
    }),
    windowTopN({ n: 1, by: 'left' }),
  );
  toFlinkSql(
    table,
    totals,
    hop({ size: 4, slide: 2, time: windowTime, key: 'key', aggregate: { most: agg.max((row) => row.value.total) } }),
    windowTopN({ n: 1, by: 'most' }),
  );
  toFlinkSql<{ at: number }, string, { total: number }>(table, totals, undefined);

  // @ts-expect-error The inner value has no such field.
  toFlinkSql(table, totals, hop({ size: 4, slide: 2, time: windowTime, aggregate: agg.max((row) => row.value.sum) }));
  // @ts-expect-error Nothing can follow rolling.
  toFlinkSql(table, rolling({ rows: 2, time: 'at' }), windowTopN({ n: 1 }));
`;

it('the first operator may name any field, and each later one takes its type from the one before', () => {
  const file = join(ROOT, 'spec/flink/program.ts');
  expect(typeErrors([file], new Map([[file, program]]))).toEqual([]);
});
