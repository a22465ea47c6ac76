// From trades to what the page shows: each symbol's candles, and a ranking by turnover.
import { combineLatest, connect, map, startWith, type Observable } from 'rxjs';
import { agg, deduplicate, hop, liveWindows, numeric, tumblingEventTime, windowTopN } from 'rxjs-event-time';
import type { Checkpoint } from 'rxjs-event-time/checkpoint';
import { MOST_DELAY, type Trade } from '../protocol.js';

export const CANDLES_KEPT = 60;
const RANKING_SIZE = 60_000;
const RANKING_SLIDE = 5000;

export interface Candle {
  symbol: string;
  start: number;
  open: number;
  high: number;
  low: number;
  close: number;
  volume: number;
  /** False while a trade may still change it. */
  final: boolean;
}

export interface Ranking {
  start: number;
  end: number;
  rows: { symbol: string; rank: number; turnover: number; trades: number }[];
}

export interface Market {
  candles: Candle[];
  ranking?: Ranking;
}

// There is no `idleAfter`. A silence may be a dropped connection, and if time ran on through it, the trades
// that were missed would be late when they come. `live` shows the open windows meanwhile.
const eventTime = { time: 'at', watermark: { outOfOrder: MOST_DELAY } } as const;

/** How much history fills the page. The oldest candle of it may lack trades, and is one too old to be kept. */
export const spanFor = (size: number): number =>
  Math.max(CANDLES_KEPT * size, RANKING_SIZE) + size + MOST_DELAY;

function candlesOf(trades$: Observable<Trade>, size: number, checkpoint: Checkpoint): Observable<Candle[]> {
  return trades$.pipe(
    tumblingEventTime({
      size,
      ...eventTime,
      key: 'symbol',
      aggregate: {
        prices: agg.ohlc(numeric('price'), { tieBy: 'id' }),
        volume: agg.sum(numeric('quantity')),
      },
      live: '200ms',
      checkpoint: checkpoint.for('candles'),
    }),
    liveWindows({ keep: CANDLES_KEPT * size, every: '100ms', checkpoint: checkpoint.for('candle table') }),
    map((table) =>
      table.flatMap(({ key, window, value: { prices, volume }, final }) =>
        prices ? [{ symbol: key, start: window.start, ...prices, volume, final }] : [],
      ),
    ),
  );
}

function rankingOf(trades$: Observable<Trade>, checkpoint: Checkpoint): Observable<Ranking | undefined> {
  return trades$.pipe(
    hop({
      size: RANKING_SIZE,
      slide: RANKING_SLIDE,
      ...eventTime,
      key: 'symbol',
      aggregate: {
        turnover: agg.sum((trade) => Number(trade.price) * Number(trade.quantity)),
        trades: agg.count(),
      },
      live: '500ms',
      checkpoint: checkpoint.for('turnover'),
    }),
    windowTopN({ n: 10, by: 'turnover', checkpoint: checkpoint.for('ranking') }),
    // Keeps only the newest window, even when an older one is finished after it has begun.
    liveWindows({ keep: RANKING_SLIDE, every: '100ms', checkpoint: checkpoint.for('ranking table') }),
    map(
      ([newest]) =>
        newest && {
          ...newest.window,
          rows: newest.value.map(({ key, rank, value }) => ({ symbol: key, rank, ...value })),
        },
    ),
  );
}

/** `size` is the candles' length in milliseconds. */
export function marketOf(
  trades$: Observable<Trade>,
  size: number,
  checkpoint: Checkpoint,
): Observable<Market> {
  return trades$.pipe(
    deduplicate({ by: 'id', time: 'at', within: '1m', checkpoint: checkpoint.for('ids') }),
    connect((unique$) =>
      combineLatest({
        candles: candlesOf(unique$, size, checkpoint).pipe(startWith([])),
        ranking: rankingOf(unique$, checkpoint).pipe(startWith(undefined)),
      }),
    ),
  );
}
