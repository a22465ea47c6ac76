import { Options } from '../base/options.js';
import { onEventTime } from '../rxjs/window-operator.js';
import type {
  EventTimeOptions,
  GridOptions,
  KeyFields,
  KeyOf,
  WindowOperator,
  WindowOptions,
} from '../rxjs/window-options.js';
import { TUMBLING_OPTIONS, tumblingStore } from '../windows/kinds/tumbling.js';
import { EVENT_TIME_OPTIONS } from '../windows/option-names.js';

/**
 * The options of `tumblingProcessingTime`, and with {@link EventTimeOptions} those of `tumblingEventTime`.
 *
 * @example
 * const daily: TumblingOptions<Bid> = { size: '1d', timeZone: 'Europe/Madrid' };
 */
export interface TumblingOptions<T, V = T[], K = unknown, S = KeyFields<T>, R = V>
  extends GridOptions<KeyOf<T, K, S>>, WindowOptions<T, V, K, S, R> {
  /**
   * Spreads the boundaries of many subscriptions apart: by a random shift (`'random'`), or so that one
   * falls on the `clock` time of the first event (`'natural'`). Default `'aligned'`.
   */
  stagger?: 'aligned' | 'random' | 'natural';
}

/**
 * Groups events into back-to-back windows of their own time, and emits one result per key and window when
 * the watermark reaches its end. Completion flushes the open windows; an error passes without a flush.
 *
 * ```text
 * event time   -3---7---12---9---21-|     size 10, outOfOrder 5
 * results      ------------------a--(bc|) a = [0,10) of 3, 7, 9; b = [10,20); c = [20,30)
 * ```
 *
 * @example
 * bids$.pipe(
 *   tumblingEventTime({
 *     size: '10m',
 *     time: 'bidtime',
 *     watermark: { outOfOrder: '1s' },
 *     key: 'supplier',
 *     aggregate: { total: agg.sum('price'), bids: agg.count() },
 *   }),
 * );
 */
export function tumblingEventTime<T, V = T[], K = undefined, const S extends KeyFields<T> = never, R = V>(
  options: TumblingOptions<T, V, K, S, R> & EventTimeOptions<T>,
): WindowOperator<T, K, S, R> {
  const checked = new Options('tumblingEventTime', options, [...TUMBLING_OPTIONS, ...EVENT_TIME_OPTIONS]);
  return onEventTime(checked, tumblingStore(checked));
}
