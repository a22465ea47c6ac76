import { deepStrictEqual } from 'node:assert';
import { from, type OperatorFunction } from 'rxjs';
import type { WindowResult } from 'rxjs-event-time';
import { Checksum } from './checksum.js';

export interface Contender {
  /** Runs once, checks the results, and gives the nanoseconds per event. */
  run(): number;
  readonly rounds?: number;
}

export function collectGarbage(): void {
  if (!globalThis.gc) throw new Error('The benchmark needs node --expose-gc; run it with npm run bench.');
  globalThis.gc();
}

/** Adds a result to a checksum. */
export type Tally<R> = (checksum: Checksum, result: R) => void;

/** Times any operator. A run whose results do not add up to `expected` throws. */
export function checked<T, R>(
  events: readonly T[],
  operator: OperatorFunction<T, R>,
  expected: Checksum,
  tally: Tally<NoInfer<R>>,
): Contender {
  return {
    run() {
      const checksum = new Checksum();
      const start = performance.now();
      from(events)
        .pipe(operator)
        .subscribe((result) => tally(checksum, result));
      const elapsed = performance.now() - start;
      deepStrictEqual(checksum, expected);
      return (elapsed * 1e6) / events.length;
    },
  };
}

/** Times a keyed sum. `read` picks the key and the sum from a result that has more in it. */
export function contender<T, K, V>(
  events: readonly T[],
  operator: OperatorFunction<T, WindowResult<K, V>>,
  expected: Checksum,
  read?: (result: WindowResult<K, V>) => [string, number],
): Contender {
  return checked(events, operator, expected, (checksum, result) => {
    const picked = read?.(result);
    const key = picked?.[0] ?? (result.key as string);
    checksum.add(key, result.window.end, picked?.[1] ?? (result.value as number));
  });
}

/**
 * The contenders take turns, so that each runs on code that has seen all the others. Each one's best
 * round counts, since noise only ever adds time.
 */
export function race<N extends string>(contenders: Record<N, Contender>, rounds = 5): Record<N, number> {
  const best: Record<string, number> = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, each] of Object.entries<Contender>(contenders)) {
      if (round < (each.rounds ?? rounds)) best[name] = Math.min(best[name] ?? Infinity, each.run());
    }
  }
  return best;
}

/** The value nearest to `fraction` of the way from the least to the greatest. */
export function quantile(values: number[], fraction: number): number {
  return [...values].sort((a, b) => a - b)[Math.round(fraction * (values.length - 1))] as number;
}
