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
import type { Duration } from '../time/duration.js';
import { CUMULATE_OPTIONS, cumulateStore } from '../windows/kinds/cumulate.js';
import { EVENT_TIME_OPTIONS } from '../windows/option-names.js';

/**
 * The options of `cumulateProcessingTime`, and with {@link EventTimeOptions} those of `cumulate`.
 *
 * @example
 * const todaySoFar: CumulateOptions<Bid> = { size: '1d', step: '1m', timeZone: 'Asia/Tokyo' };
 */
export interface CumulateOptions<T, V = T[], K = unknown, S = KeyFields<T>, R = V>
  extends GridOptions<KeyOf<T, K, S>>, WindowOptions<T, V, K, S, R> {
  /** How much each window outgrows the one before. It must divide `size`. */
  step: Duration;
}

/**
 * Groups events into windows that share a start and grow by `step` up to `size`: the total so far. Every
 * step from a key's first event on gives a result.
 *
 * ```text
 * time      0    5    10   15   20    size 15, step 5
 * windows   [---)          [---)
 *           [--------)
 *           [-------------)
 * ```
 *
 * @example
 * bids$.pipe(
 *   cumulate({ size: '1d', step: '1m', timeZone: 'Europe/Madrid', time: 'bidtime', aggregate: agg.sum('price') }),
 * );
 */
export function cumulate<T, V = T[], K = undefined, const S extends KeyFields<T> = never, R = V>(
  options: CumulateOptions<T, V, K, S, R> & EventTimeOptions<T>,
): WindowOperator<T, K, S, R> {
  const checked = new Options('cumulate', options, [...CUMULATE_OPTIONS, ...EVENT_TIME_OPTIONS]);
  return onEventTime(checked, cumulateStore(checked));
}
