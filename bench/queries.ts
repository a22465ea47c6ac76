// The queries that dashboards run, all in one process, so that each runs on code that has seen the others.
import { pipe, type OperatorFunction } from 'rxjs';
import {
  agg,
  countWindow,
  cumulate,
  hop,
  rolling,
  tumblingEventTime,
  windowTopN,
  type WindowResult,
} from 'rxjs-event-time';
import * as answers from './answers.js';
import { candleFigure, cents, MINUTE, NO_KEY, SECOND } from './answers.js';
import type { Checksum } from './checksum.js';
import { checked, race, type Contender, type Tally } from './measure.js';
import { printComparisons } from './report.js';
import { handWritten, handWrittenCandles, type Candle } from './rivals.js';
import { makeTrades, ORIGIN, type Trade } from './stream.js';

/** Four minutes of event time, so that a window of a minute is full for most of the run. */
const EVENTS = 2_400_000;
/** A ranking after each event is slow enough to be timed on 30 windows. */
const RANKED_EVENTS = 300_000;

const keyed = { time: 'time', key: 'key' } as const;
const summing = { ...keyed, aggregate: agg.sum<Trade>('value') };
const eachSecond = { size: SECOND, ...summing };

const tallySum: Tally<WindowResult<string, number>> = (checksum, { key, window, value, timing }) => {
  if (timing === 'onTime') checksum.add(key, window.end, cents(value));
};

function sums(trades: Trade[]) {
  const expected = answers.sums(trades);
  return (operator: OperatorFunction<Trade, WindowResult<string, number>>): Contender =>
    checked(trades, operator, expected, tallySum);
}

function candles(trades: Trade[]): Record<'handCandles' | 'fiveCandles' | 'ohlcCandles', Contender> {
  const expected = answers.candles(trades);
  const volume = summing.aggregate;
  const five = {
    open: agg.first<Trade, 'value'>('value'),
    high: agg.max<Trade>('value'),
    low: agg.min<Trade>('value'),
    close: agg.last<Trade, 'value'>('value'),
    volume,
  };
  const tally: Tally<WindowResult<string, Partial<Candle>>> = (checksum, result) =>
    checksum.add(result.key, result.window.end, candleFigure(result.value));
  const fromFive: OperatorFunction<Trade, WindowResult<string, Partial<Candle>>> = tumblingEventTime({
    ...eachSecond,
    aggregate: five,
  });
  return {
    handCandles: checked(trades, handWrittenCandles(SECOND), expected, tally),
    fiveCandles: checked(trades, fromFive, expected, tally),
    ohlcCandles: checked(
      trades,
      tumblingEventTime({ ...eachSecond, aggregate: { prices: agg.ohlc<Trade>('value'), volume } }),
      expected,
      (checksum, { key, window, value }) =>
        checksum.add(key, window.end, candleFigure({ ...value.prices, volume: value.volume })),
    ),
  };
}

function distinctUsers(trades: Trade[]): Record<'users' | 'usersSoFar' | 'usersHop', Contender> {
  const query = { size: MINUTE, time: 'time', aggregate: agg.countDistinct<Trade>('user') } as const;
  const counted = (operator: OperatorFunction<Trade, WindowResult<undefined, number>>, expected: Checksum) =>
    checked(trades, operator, expected, (checksum, { window, value }) =>
      checksum.add(NO_KEY, window.end, value),
    );
  return {
    users: counted(tumblingEventTime(query), answers.usersSoFar(trades, MINUTE)),
    usersSoFar: counted(cumulate({ ...query, step: 100 }), answers.usersSoFar(trades, 100)),
    usersHop: counted(hop({ ...query, slide: SECOND }), answers.usersOfLastMinute(trades)),
  };
}

function percentiles(trades: Trade[]): Contender {
  const estimates = answers.percentilesOfLastMinute(trades);
  return checked(
    trades,
    hop({ size: MINUTE, slide: SECOND, ...keyed, aggregate: agg.approxQuantile<Trade>(0.99, 'value') }),
    estimates.checksum,
    (checksum, { key, window: { end }, value = NaN }) =>
      checksum.add(key, end, estimates.isClose(key, end, value) ? 1 : 0),
  );
}

function lastEvents(trades: Trade[], size: number): Contender {
  return checked(
    trades,
    countWindow({ size, slide: 1, key: 'key', aggregate: summing.aggregate }),
    answers.sumsOfLast(trades, size),
    (checksum, { key, value }) => checksum.add(key, ORIGIN, cents(value)),
  );
}

function movingSums(trades: Trade[], range: number): Contender {
  return checked(
    trades,
    rolling({ range, ...summing }),
    answers.movingSums(trades, range),
    (checksum, result) => checksum.add(result.key, result.time, cents(result.value)),
  );
}

function topThrees(all: Trade[]) {
  const trades = all.slice(0, RANKED_EVENTS);
  const expected = answers.topThrees(trades);
  return (showing: { early: 'event' } | { live: 'event' }): Contender => {
    const totals: OperatorFunction<Trade, WindowResult<string, number>> = tumblingEventTime({
      ...eachSecond,
      ...showing,
    });
    return checked(
      trades,
      pipe(totals, windowTopN({ n: 3 })),
      expected,
      (checksum, { window, value: ranking }) => {
        for (const { key, rank, value } of ranking) checksum.add(key, window.end, rank * cents(value));
      },
    );
  };
}

function measure() {
  const trades = makeTrades(100, EVENTS);
  const manyKeys = makeTrades(10_000, EVENTS / 2);
  const [sum, sumOfMany] = [sums(trades), sums(manyKeys)];
  const [top, topOfMany] = [topThrees(trades), topThrees(manyKeys)];
  const patient = { allowedLateness: '30s', watermark: { outOfOrder: '2s', idleAfter: '5s' } } as const;
  return race({
    sum: sum(tumblingEventTime(eachSecond)),
    hand: sum(handWritten(SECOND)),
    live: sum(tumblingEventTime({ ...eachSecond, ...patient, live: '250ms' })),
    sumOfMany: sumOfMany(tumblingEventTime(eachSecond)),
    handOfMany: sumOfMany(handWritten(SECOND)),
    ...candles(trades),
    ...distinctUsers(trades),
    percentiles: percentiles(trades),
    last500: lastEvents(trades, 500),
    topEarly: top({ early: 'event' }),
    topLive: top({ live: 'event' }),
    topEarlyOfMany: topOfMany({ early: 'event' }),
    topLiveOfMany: topOfMany({ live: 'event' }),
    rollingSecond: movingSums(trades, SECOND),
    rollingMinute: movingSums(trades, MINUTE),
  });
}

export function queries(): void {
  const nanos = measure();
  const hand = 'hand-written';
  const plain = ['the plain sum', nanos.sum] as const;
  const users = ['the same, tumbling 60 s', nanos.users] as const;
  printComparisons('Common queries', [
    ['The plain sum: tumbling 1 s', nanos.sum, hand, nanos.hand, 0.6],
    ['The plain sum, 10,000 keys', nanos.sumOfMany, hand, nanos.handOfMany, 0.85],
    ['Candles from `first`, `max`, `min`, `last`, `sum`', nanos.fiveCandles, hand, nanos.handCandles, 0.33],
    ['Candles from `ohlc`, `sum`', nanos.ohlcCandles, hand, nanos.handCandles, 0.4],
    ['The sum with `live`, lateness and `idleAfter`', nanos.live, ...plain, 0.35],
    ['Distinct users: cumulate 60 s by 100 ms', nanos.usersSoFar, ...users, 0.4],
    ['Distinct users: hop 60 s by 1 s', nanos.usersHop, ...users, 0.25],
    ['`approxQuantile(0.99)`: hop 60 s by 1 s', nanos.percentiles, ...plain, 0.15],
    ['The sum of the last 500 events, at each event', nanos.last500, ...plain, 0.1],
    ["A top 3 with `early: 'event'`", nanos.topEarly, ...plain, 0.03],
    ["A top 3 with `live: 'event'`", nanos.topLive, ...plain, 0.03],
    ["A top 3 with `early: 'event'`, 10,000 keys", nanos.topEarlyOfMany, ...plain, 0.02],
    ["A top 3 with `live: 'event'`, 10,000 keys", nanos.topLiveOfMany, ...plain, 0.02],
    ['A `rolling` sum over 60 s', nanos.rollingMinute, 'the same over 1 s', nanos.rollingSecond, 0.5],
  ]);
}
