import type { AnyResult } from '../base/window.js';

export type RankedRow = AnyResult & { rank: number };

const USUAL_FIELDS = ['window', 'key', 'value', 'timing', 'final'];

function hasUsualFields(result: AnyResult): boolean {
  let count = 0;
  for (const name in result) {
    if (name !== USUAL_FIELDS[count]) return false;
    count++;
  }
  return count === USUAL_FIELDS.length;
}

/** A copy of a result, with any fields that `map` gave it, and its rank. */
export function withRank(result: AnyResult, rank: number): RankedRow {
  // In V8 a spread that adds a field costs more than all the rest of a live ranking.
  if (!hasUsualFields(result)) return { ...result, rank };
  const { window, key, value, timing, final } = result;
  return { window, key, value, timing, final, rank };
}
