// The right answers to the queries of queries.ts, from plain loops over events that are in order.
// Prices are counted in whole cents, so that a checksum does not depend on the order of additions.
import { Checksum } from './checksum.js';
import type { Candle } from './rivals.js';
import { ORIGIN, type Trade } from './stream.js';

export const SECOND = 1000;
export const MINUTE = 60_000;
/** The key of an unkeyed result in a checksum. */
export const NO_KEY = '*';

export const cents = (price: number): number => Math.round(price * 100);

const endOf = (time: number, size: number): number => time - (time % size) + size;

function groupBy<K>(trades: readonly Trade[], keyOf: (trade: Trade) => K): Map<K, Trade[]> {
  const groups = new Map<K, Trade[]>();
  for (const trade of trades) {
    const group = groups.get(keyOf(trade));
    if (group) group.push(trade);
    else groups.set(keyOf(trade), [trade]);
  }
  return groups;
}

const byKey = (trades: readonly Trade[]): Map<string, Trade[]> => groupBy(trades, ({ key }) => key);

const byWindow = (trades: readonly Trade[], size: number): Map<number, Trade[]> =>
  groupBy(trades, ({ time }) => endOf(time, size));

/** One figure for each key and second, from its prices. */
function eachSecond(trades: readonly Trade[], figureOf: (prices: number[]) => number): Checksum {
  const checksum = new Checksum();
  for (const [end, second] of byWindow(trades, SECOND)) {
    for (const [key, own] of byKey(second)) checksum.add(key, end, figureOf(own.map(({ value }) => value)));
  }
  return checksum;
}

const sumOf = (prices: number[]): number => prices.reduce((sum, price) => sum + price, 0);

export const sums = (trades: readonly Trade[]): Checksum =>
  eachSecond(trades, (prices) => cents(sumOf(prices)));

/** One number that any wrong or swapped price changes. */
export const candleFigure = ({
  open = 0,
  high = 0,
  low = 0,
  close = 0,
  volume = 0,
}: Partial<Candle>): number =>
  cents(open) + 2 * cents(high) + 3 * cents(low) + 5 * cents(close) + 7 * cents(volume);

export const candles = (trades: readonly Trade[]): Checksum =>
  eachSecond(trades, (prices) =>
    candleFigure({
      open: prices[0],
      high: Math.max(...prices),
      low: Math.min(...prices),
      close: prices.at(-1),
      volume: sumOf(prices),
    }),
  );

/** The distinct users of each minute so far, at each `step`. The stream must fill its last minute. */
export function usersSoFar(trades: readonly Trade[], step: number): Checksum {
  const checksum = new Checksum();
  for (const minute of byWindow(trades, MINUTE).values()) {
    const users = new Set<string>();
    for (const [end, slice] of byWindow(minute, step)) {
      for (const { user } of slice) users.add(user);
      checksum.add(NO_KEY, end, users.size);
    }
  }
  return checksum;
}

/** Calls `visit` for each window of a minute by a second, with the trades that enter it and those that leave. */
function slideByMinute(
  trades: readonly Trade[],
  visit: (end: number, entering: readonly Trade[], leaving: readonly Trade[]) => void,
): void {
  const seconds = byWindow(trades, SECOND);
  const lastEnd = Math.max(...seconds.keys()) + MINUTE - SECOND;
  for (let end = Math.min(...seconds.keys()); end <= lastEnd; end += SECOND) {
    visit(end, seconds.get(end) ?? [], seconds.get(end - MINUTE) ?? []);
  }
}

export function usersOfLastMinute(trades: readonly Trade[]): Checksum {
  const checksum = new Checksum();
  const lastSeen = new Map<string, Trade>();
  slideByMinute(trades, (end, entering, leaving) => {
    for (const trade of entering) lastSeen.set(trade.user, trade);
    for (const trade of leaving) if (lastSeen.get(trade.user) === trade) lastSeen.delete(trade.user);
    checksum.add(NO_KEY, end, lastSeen.size);
  });
  return checksum;
}

/** An estimate has no one right value. It counts 1 in a checksum if it is close enough, and otherwise 0. */
export interface Estimates {
  readonly checksum: Checksum;
  isClose(key: string, end: number, estimate: number): boolean;
}

/** The 99th percentile of each key's last minute, to within 1% of either price next to that rank. */
export function percentilesOfLastMinute(trades: readonly Trade[]): Estimates {
  const checksum = new Checksum();
  const neighbours = new Map<string, [low: number, high: number]>();
  for (const [key, own] of byKey(trades)) {
    const countByCents = new Array<number>(10_001).fill(0);
    const change = (price: number, by: number): number => ((countByCents[cents(price)] as number) += by);
    const nthHighest = (n: number): number => {
      let price = countByCents.length;
      for (let seen = 0; seen <= n;) seen += countByCents[--price] as number;
      return price / 100;
    };
    let count = 0;
    slideByMinute(own, (end, entering, leaving) => {
      for (const { value } of entering) change(value, 1);
      for (const { value } of leaving) change(value, -1);
      count += entering.length - leaving.length;
      const above = 0.01 * (count - 1);
      neighbours.set(`${key} ${end}`, [nthHighest(Math.ceil(above)), nthHighest(Math.floor(above))]);
      checksum.add(key, end, 1);
    });
  }
  return {
    checksum,
    isClose(key, end, estimate) {
      const [low, high] = neighbours.get(`${key} ${end}`) ?? [NaN, NaN];
      return estimate >= 0.99 * low && estimate <= 1.01 * high;
    },
  };
}

/** For each event, the sum of its key's last `size`. */
export function sumsOfLast(trades: readonly Trade[], size: number): Checksum {
  const checksum = new Checksum();
  for (const [key, own] of byKey(trades)) {
    let sum = 0;
    own.forEach(({ value }, index) => {
      sum += cents(value) - (index < size ? 0 : cents((own[index - size] as Trade).value));
      checksum.add(key, ORIGIN, sum);
    });
  }
  return checksum;
}

/** For each event, the sum of its key's events from `range` before it up to its own time. */
export function movingSums(trades: readonly Trade[], range: number): Checksum {
  const checksum = new Checksum();
  for (const [key, own] of byKey(trades)) {
    const at = (index: number): Trade => own[index] as Trade;
    let [from, to, sum] = [0, 0, 0];
    for (const { time } of own) {
      while (to < own.length && at(to).time <= time) sum += cents(at(to++).value);
      while (at(from).time < time - range) sum -= cents(at(from++).value);
      checksum.add(key, time, sum);
    }
  }
  return checksum;
}

/** The three greatest sums of the second so far, after each event and again as the second ends. */
export function topThrees(trades: readonly Trade[]): Checksum {
  const checksum = new Checksum();
  for (const [end, second] of byWindow(trades, SECOND)) {
    const rows = new Map<string, { key: string; sum: number }>();
    let top: { key: string; sum: number }[] = [];
    const tallyTop = (): void =>
      top.forEach(({ key, sum }, place) => checksum.add(key, end, (place + 1) * cents(sum)));
    for (const { key, value } of second) {
      const row = rows.get(key) ?? { key, sum: 0 };
      rows.set(key, row);
      row.sum += value;
      // Sums only rise, so no row but this one can have entered the top.
      top = [...new Set([...top, row])].sort((a, b) => b.sum - a.sum || (a.key < b.key ? -1 : 1)).slice(0, 3);
      tallyTop();
    }
    tallyTop();
  }
  return checksum;
}
