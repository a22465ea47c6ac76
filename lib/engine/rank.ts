import type { AnyResult } from '../base/window.js';
import { compareKeys } from './key-order.js';

export type Ties = 'rowNumber' | 'rank' | 'denseRank';

export interface Contender {
  readonly result: AnyResult;
  /** Higher is better. NaN, for no score, ranks last. */
  readonly score: number;
}

const byScore = (a: number, b: number): number => +Number.isNaN(a) - +Number.isNaN(b) || b - a || 0;

/** The worst score that can reach rank `n`, found without sorting the many that cannot. */
function cutoff(contenders: readonly Contender[], n: number, ties: Ties): number {
  const best: number[] = [];
  for (const { score } of contenders) {
    if (best.length === n && byScore(score, best[n - 1] as number) >= 0) continue;
    const place = best.findIndex((held) => byScore(score, held) <= 0);
    if (place < 0) best.push(score);
    else if (ties !== 'denseRank' || byScore(score, best[place] as number)) best.splice(place, 0, score);
    if (best.length > n) best.pop();
  }
  return best.at(-1) as number;
}

export function rank(contenders: Contender[], n: number, ties: Ties): (AnyResult & { rank: number })[] {
  if (n * n < contenders.length) {
    const worst = cutoff(contenders, n, ties);
    contenders = contenders.filter(({ score }) => byScore(score, worst) <= 0);
  }
  contenders.sort((a, b) => byScore(a.score, b.score) || compareKeys(a.result.key, b.result.key));

  const ranked = [];
  let place = 0;
  for (const [index, { result, score }] of contenders.entries()) {
    const tied =
      ties !== 'rowNumber' && index > 0 && !byScore(score, (contenders[index - 1] as Contender).score);
    if (!tied) place = ties === 'denseRank' ? place + 1 : index + 1;
    if (place > n) break;
    ranked.push({ ...result, rank: place });
  }
  return ranked;
}
