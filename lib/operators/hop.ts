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
import { HOP_OPTIONS, hopStore } from '../windows/kinds/hop.js';
import { EVENT_TIME_OPTIONS } from '../windows/option-names.js';

/**
 * The options of `hopProcessingTime`, and with {@link EventTimeOptions} those of `hop`.
 *
 * @example
 * const trailingHour: HopOptions<Bid> = { size: '1h', slide: '1m' };
 */
export interface HopOptions<T, V = T[], K = unknown, S = KeyFields<T>, R = V>
  extends GridOptions<KeyOf<T, K, S>>, WindowOptions<T, V, K, S, R> {
  /** The distance between starts. With `timeZone` or months, it must divide `size`. */
  slide: Duration;
}

/**
 * Groups events into windows of `size` that start every `slide`: a trailing total. Neither an event nor a
 * result costs more for a long window. With `slide > size`, an event between windows is in none and is
 * not late.
 *
 * ```text
 * time      0    5    10   15   20    size 10, slide 5
 * windows   [--------)[--------)
 *                [--------)
 * ```
 *
 * @example
 * bids$.pipe(hop({ size: '1h', slide: '1m', time: 'bidtime', aggregate: agg.sum('price') }));
 */
export function hop<T, V = T[], K = undefined, const S extends KeyFields<T> = never, R = V>(
  options: HopOptions<T, V, K, S, R> & EventTimeOptions<T>,
): WindowOperator<T, K, S, R> {
  const checked = new Options('hop', options, [...HOP_OPTIONS, ...EVENT_TIME_OPTIONS]);
  return onEventTime(checked, hopStore(checked));
}
