import type { AnyResult } from '../base/window.js';
import { compareKeys } from './key-order.js';

export type Ties = 'rowNumber' | 'rank' | 'denseRank';

export interface Contender {
  readonly result: AnyResult;
  /** Higher is better. NaN, for no score, ranks last. */
  readonly score: number;
}

type Order = (a: Contender, b: Contender) => number;

const byScore: Order = ({ score: a }, { score: b }) => +Number.isNaN(a) - +Number.isNaN(b) || b - a || 0;
const byScoreAndKey: Order = (a, b) => byScore(a, b) || compareKeys(a.result.key, b.result.key);

/** Those that can reach rank `n`, found without sorting the many that cannot. */
function shortlist(contenders: readonly Contender[], n: number, ties: Ties): Contender[] {
  const order = ties === 'rowNumber' ? byScoreAndKey : byScore;
  const best: Contender[] = [];
  for (const contender of contenders) {
    if (best.length === n && order(contender, best[n - 1] as Contender) >= 0) continue;
    const place = best.findIndex((held) => order(contender, held) <= 0);
    if (place < 0) best.push(contender);
    else if (ties !== 'denseRank' || order(contender, best[place] as Contender))
      best.splice(place, 0, contender);
    if (best.length > n) best.pop();
  }
  return contenders.filter((contender) => order(contender, best.at(-1) as Contender) <= 0);
}

export function rank(all: Contender[], n: number, ties: Ties): (AnyResult & { rank: number })[] {
  const contenders = (n * n < all.length ? shortlist(all, n, ties) : all).sort(byScoreAndKey);
  const ranked = [];
  let place = 0;
  for (const [index, contender] of contenders.entries()) {
    const tied = ties !== 'rowNumber' && index > 0 && !byScore(contender, contenders[index - 1] as Contender);
    if (!tied) place = ties === 'denseRank' ? place + 1 : index + 1;
    if (place > n) break;
    ranked.push({ ...contender.result, rank: place });
  }
  return ranked;
}
