// A live top 3 of 10,000 keys is ranked again after every event, and most events change nothing near the
// top. So a leaderboard keeps only the best rows in order, and one bound for all the rest:
//
//   candidates  a=90 b=70 c=50 d=40      cutoff  e=30      (no other row is better than this)
//
// A row that does not beat the cutoff costs one comparison. All rows are looked at again only when so many
// candidates have fallen that the cutoff itself might be ranked.
import type { AnyResult } from '../base/window.js';
import { compareKeys } from './key-order.js';

export type Ties = 'rowNumber' | 'rank' | 'denseRank';

export interface RankingRule {
  readonly n: number;
  readonly ties: Ties;
}

export interface Contender {
  readonly result: AnyResult;
  /** Higher is better. NaN, for no score, ranks last. */
  readonly score: number;
  withdrawn: boolean;
}

export type RankedRow = AnyResult & { rank: number };

/** Candidates kept beyond the ranked ones, so that a falling leader seldom needs a look at every row. */
const RESERVE = 16;

function compareScores({ score: a }: Contender, { score: b }: Contender): number {
  if (a > b) return -1;
  if (a < b) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function compare(a: Contender, b: Contender): number {
  return compareScores(a, b) || compareKeys(a.result.key, b.result.key);
}

/** Moves the last of a list, which is otherwise in order, to its place. */
function sinkLast(list: Contender[]): void {
  let place = list.length - 1;
  const last = list[place] as Contender;
  for (; place > 0 && compare(last, list[place - 1] as Contender) < 0; place--) {
    list[place] = list[place - 1] as Contender;
  }
  list[place] = last;
}

/** The rows of one ranking. */
export class Leaderboard<C extends Contender> {
  readonly rows = new Set<C>();
  /** The best of the rows that `dropUnranked` let go of. */
  bestDropped: Contender | undefined;
  readonly #rule: RankingRule;
  #candidates: C[] = [];
  #cutoff: Contender | undefined;
  /** The changes to the candidates since they were last put in order. */
  #added = 0;
  #withdrawn = 0;
  #trimAt = 2 * RESERVE;

  constructor(rule: RankingRule) {
    this.#rule = rule;
  }

  /** False if a row that was dropped might belong in the ranking by now. To be read after `rank`. */
  get isExact(): boolean {
    return !this.#mayBeRanked(this.bestDropped);
  }

  add(row: C): void {
    this.rows.add(row);
    this.#offer(row);
  }

  withdraw(row: C): void {
    this.rows.delete(row);
    row.withdrawn = true;
    if (!this.#cutoff || compare(row, this.#cutoff) <= 0) this.#withdrawn++;
  }

  rank(): RankedRow[] {
    this.#refresh();
    const ranking: RankedRow[] = [];
    let rank = 0;
    for (let index = 0; index < this.#candidates.length; index++) {
      const candidate = this.#candidates[index] as C;
      rank = this.#rankAt(index, candidate, rank);
      if (rank > this.#rule.n) break;
      ranking.push(withRank(candidate.result, rank));
    }
    return ranking;
  }

  /** Lets go of the rows that are not ranked, and returns them. If any may be revised, a reserve stays. */
  dropUnranked(): C[] {
    this.#refresh();
    const mayFall = this.#candidates.some((candidate) => !candidate.result.final);
    this.#trim(mayFall ? RESERVE : 0);
    const kept = new Set(this.#candidates);
    const dropped = [...this.rows].filter((row) => !kept.has(row));
    for (const row of dropped) {
      this.rows.delete(row);
      if (!this.bestDropped || compare(row, this.bestDropped) < 0) this.bestDropped = row;
    }
    this.#cutoff = undefined;
    return dropped;
  }

  #offer(row: C): void {
    if (this.#cutoff && compare(row, this.#cutoff) >= 0) return;
    this.#candidates.push(row);
    this.#added++;
    if (this.#candidates.length < this.#trimAt) return;
    this.#sort();
    this.#trim(RESERVE);
  }

  /** Makes sure that the candidates are in order and hold every ranked row. */
  #refresh(): void {
    this.#sort();
    if (!this.#mayBeRanked(this.#cutoff)) return;
    this.#candidates = [];
    this.#cutoff = undefined;
    for (const row of this.rows) this.#offer(row);
    this.#sort();
  }

  #sort(): void {
    if (this.#withdrawn > 0) this.#candidates = this.#candidates.filter((row) => !row.withdrawn);
    if (this.#added > 1) this.#candidates.sort(compare);
    else if (this.#added === 1 && this.#candidates.length > 1) sinkLast(this.#candidates);
    this.#added = 0;
    this.#withdrawn = 0;
  }

  /** Cuts the candidates, which are in order, down to the ranked ones and a reserve. */
  #trim(reserve: number): void {
    const candidates = this.#candidates;
    const length = this.#countRanked() + reserve;
    if (length < candidates.length) {
      this.#cutoff = candidates[length];
      candidates.length = length;
    }
    this.#trimAt = 2 * Math.max(candidates.length, RESERVE);
  }

  /** How many candidates are ranked, with `extra` counted as if it followed the last. */
  #countRanked(extra?: Contender): number {
    const candidates = this.#candidates;
    let rank = 0;
    for (let index = 0; ; index++) {
      const row = index === candidates.length ? extra : candidates[index];
      if (!row) return index;
      rank = this.#rankAt(index, row, rank);
      if (rank > this.#rule.n) return index;
    }
  }

  /** Whether a row that is no better than `bound`, and is not a candidate, might be ranked. */
  #mayBeRanked(bound: Contender | undefined): boolean {
    if (!bound) return false;
    const ranked = this.#countRanked(bound);
    if (ranked > this.#candidates.length) return true;
    const last = this.#candidates[ranked - 1] as C;
    return this.#rule.ties === 'rowNumber' ? compare(bound, last) < 0 : compareScores(bound, last) <= 0;
  }

  #rankAt(index: number, row: Contender, previousRank: number): number {
    const { ties } = this.#rule;
    if (ties === 'rowNumber' || index === 0) return index + 1;
    if (compareScores(row, this.#candidates[index - 1] as C) === 0) return previousRank;
    return ties === 'rank' ? index + 1 : previousRank + 1;
  }
}

/** V8 copies an object with a spread quickly, but not when the same literal adds a field. */
function withRank(result: AnyResult, rank: number): RankedRow {
  return Object.assign({}, result, { rank });
}
