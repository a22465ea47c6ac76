// What one would write without this library, for keyed tumbling windows of events that are in order.
import { defer, groupBy, map, mergeMap, Observable, reduce, Subject, tap, type OperatorFunction } from 'rxjs';
import type { WindowResult } from 'rxjs-event-time';
import type { Event } from './stream.js';

export type Summing = OperatorFunction<Event, WindowResult<string, number>>;

export function handWritten(size: number): Summing {
  return (source) =>
    new Observable((subscriber) => {
      // A sum in a box of its own takes one look-up an event, where a bare number takes two.
      let sums = new Map<string, { value: number }>();
      let end = -Infinity;
      const flush = (): void => {
        for (const [key, { value }] of sums) {
          subscriber.next({ window: { start: end - size, end }, key, value, timing: 'onTime', final: true });
        }
        sums = new Map();
      };
      return source.subscribe({
        next({ key, time, value }) {
          if (time >= end) {
            flush();
            end = time - (time % size) + size;
          }
          const sum = sums.get(key);
          if (sum) sum.value += value;
          else sums.set(key, { value });
        },
        error: (error) => subscriber.error(error),
        complete() {
          flush();
          subscriber.complete();
        },
      });
    });
}

export interface Candle {
  open: number;
  high: number;
  low: number;
  close: number;
  volume: number;
}

/** Written out again, and not shared with the sum: a rival is code made for its one query. */
export function handWrittenCandles(size: number): OperatorFunction<Event, WindowResult<string, Candle>> {
  return (source) =>
    new Observable((subscriber) => {
      let candles = new Map<string, Candle>();
      let end = -Infinity;
      const flush = (): void => {
        for (const [key, value] of candles) {
          subscriber.next({ window: { start: end - size, end }, key, value, timing: 'onTime', final: true });
        }
        candles = new Map();
      };
      return source.subscribe({
        next({ key, time, value }) {
          if (time >= end) {
            flush();
            end = time - (time % size) + size;
          }
          const candle = candles.get(key);
          if (!candle) {
            candles.set(key, { open: value, high: value, low: value, close: value, volume: value });
            return;
          }
          if (value > candle.high) candle.high = value;
          if (value < candle.low) candle.low = value;
          candle.close = value;
          candle.volume += value;
        },
        error: (error) => subscriber.error(error),
        complete() {
          flush();
          subscriber.complete();
        },
      });
    });
}

/**
 * A group per key, reduced. The usual way is to close each group with a `duration`. With many keys it is
 * faster to nest: to group by window first, so that completing one group completes all the keys in it.
 */
export function groupByAndReduce(size: number, style: 'usual' | 'nested'): Summing {
  return (source) =>
    defer(() => {
      const cuts = new Subject<void>();
      let end = -Infinity;
      const sumByKey = (events: Observable<Event>): ReturnType<Summing> =>
        events.pipe(
          groupBy((event) => event.key, { duration: style === 'usual' ? () => cuts : undefined }),
          mergeMap((group) =>
            group.pipe(
              reduce((sum, event) => sum + event.value, 0),
              map((value) => ({
                window: { start: end - size, end },
                key: group.key,
                value,
                timing: 'onTime' as const,
                final: true,
              })),
            ),
          ),
        );
      const cut = source.pipe(
        tap(({ time }) => {
          if (time < end) return;
          cuts.next();
          end = time - (time % size) + size;
        }),
      );
      return style === 'usual'
        ? sumByKey(cut)
        : cut.pipe(
            groupBy(() => end, { duration: () => cuts }),
            mergeMap(sumByKey),
          );
    });
}
