import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Leaderboard } from '../../lib/ranking/leaderboard.js';

function naiveRanking(rows: any[], n: number, ties: string) {
  const scoreOf = (row: any) => (Number.isNaN(row.score) ? -Infinity : row.score);
  const sorted = [...rows].sort((a, b) => scoreOf(b) - scoreOf(a) || a.result.key - b.result.key);
  const rankOf = (row: any, index: number) => {
    const better = sorted.map(scoreOf).filter((score) => score > scoreOf(row));
    return 1 + { rowNumber: index, rank: better.length, denseRank: new Set(better).size }[ties]!;
  };
  return sorted
    .map((row, index) => ({ ...row.result, rank: rankOf(row, index) }))
    .filter(({ rank }) => rank <= n);
}

it('a leaderboard ranks as sorting all its rows does, while scores rise, fall and leave', () => {
  const steps = (top: number) =>
    fc.array(
      fc.record({
        /** The leader, if negative. */
        key: fc.integer({ min: -40, max: 70 }),
        score: fc.option(
          fc.oneof({ arbitrary: fc.nat(top), weight: 9 }, { arbitrary: fc.constant(NaN), weight: 1 }),
          { freq: 9 },
        ),
        ranks: fc.boolean(),
      }),
      { minLength: 100, maxLength: 300 },
    );
  const rules = fc.record({
    n: fc.constantFrom(1, 3, 20, Infinity),
    ties: fc.constantFrom('rowNumber', 'rank', 'denseRank'),
  });
  fc.assert(
    fc.property(rules, fc.constantFrom(2, 30, 1000).chain(steps), (rule, steps) => {
      const board = new Leaderboard<any>(rule as any);
      const rows = new Map<number, any>();
      const put = (key: number, score: number | null) => {
        const row = rows.get(key);
        if (score === null) {
          if (rows.delete(key)) board.withdraw(row);
        } else if (row) {
          row.score = score;
          board.revise(row);
        } else {
          board.add(rows.set(key, { result: { key }, score, turn: 0, isCandidate: false }).get(key));
        }
      };
      steps.slice(0, 70).forEach(({ score }, key) => put(key, score));
      let leader = 0;
      for (const { key, score, ranks } of steps) {
        put(key < 0 ? leader : key, key < 0 && score ? -score : score);
        if (!ranks) continue;
        const ranking = board.rank();
        expect(JSON.stringify(ranking)).toBe(
          JSON.stringify(naiveRanking([...rows.values()], rule.n, rule.ties)),
        );
        leader = (ranking[0]?.key as number) ?? 0;
      }
    }),
    { seed: 16, numRuns: 60 },
  );
});
