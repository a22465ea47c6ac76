import { from, type Observable, type OperatorFunction } from 'rxjs';
import { toFlinkSql } from 'rxjs-event-time/flink';
import { afterAll, beforeAll, expect, vi } from 'vitest';
import type { Row } from '../conformance/scenario.js';
import { Cluster, type Answer, type Statement, type Table } from './cluster.js';

export type Operators = [window: OperatorFunction<any, any>, topN?: OperatorFunction<any, any>];
type Columns = Record<string, unknown>;

/** A result under the names of the query's columns. `keyField` names a key that is not an object of fields. */
export function toColumns({ start, end, key, value, rank }: Row, keyField?: string): Columns {
  return {
    window_start: start,
    window_end: end,
    ...(keyField === undefined ? (key as object) : { [keyField]: key }),
    ...(typeof value === 'object' ? value : { value }),
    ...(rank && { rank }),
  };
}

/** Sums of fractions depend on their order in the last bits. */
const isClose = (a: unknown, b: unknown): boolean =>
  typeof a === 'number' && typeof b === 'number' && !(Number.isInteger(a) && Number.isInteger(b))
    ? Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a))
    : a === b;

/** Both hold the same rows, in any order. What a result lacks, such as a rolled-up field, is NULL in SQL. */
export function expectSameRows({ columns, rows }: Answer, results: Columns[]): void {
  expect(results.length, 'results to compare').toBeGreaterThan(0);
  expect(new Set(columns)).toEqual(new Set(results.flatMap(Object.keys)));
  const onlyOnFlink = [...rows];
  const onlyHere = results
    .map((result) => columns.map((column) => result[column] ?? null))
    .filter((row) => {
      const twin = onlyOnFlink.findIndex((other) => row.every((cell, index) => isClose(cell, other[index])));
      if (twin >= 0) onlyOnFlink.splice(twin, 1);
      return twin < 0;
    });
  expect({ onlyHere, onlyOnFlink }).toEqual({ onlyHere: [], onlyOnFlink: [] });
}

/** What the operators emit for a table's events. */
export function resultsOf({ steps }: Table, [window, topN]: Operators, keyField?: string): Columns[] {
  const windows: Observable<any> = from(steps.map(({ event }) => event)).pipe(window);
  const results: any[] = [];
  let failure: unknown;
  (topN ? windows.pipe(topN) : windows).subscribe({
    next: (result) => results.push(...(topN ? result.value : [result])),
    error: (error) => (failure = error),
  });
  if (failure) throw failure;
  return results.map((result) => toColumns({ ...result, ...result.window }, keyField));
}

/** Starts Flink for the tests of one file. */
export function useFlink() {
  let cluster: Cluster | undefined;
  beforeAll(() => {
    cluster = new Cluster();
    // Late events are part of the test, and toFlinkSql refuses the onLate that would silence them.
    vi.spyOn(console, 'warn').mockImplementation(() => {});
  });
  afterAll(() => cluster?.stop());

  const run = (table: Table, statement: Statement): Promise<Answer> => cluster!.run(table, statement);
  return {
    run,
    /** Runs the same operators here and, translated, on Flink, on a table called `events`. */
    async expectAgreement(table: Table, operators: Operators, keyField?: string): Promise<Answer> {
      const answer = await run(table, toFlinkSql({ table: 'events' }, ...operators));
      expectSameRows(answer, resultsOf(table, operators, keyField));
      return answer;
    },
  };
}
