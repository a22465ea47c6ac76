import { hopLayout } from '../assigners/hop.js';
import { Options } from '../base/options.js';
import { layoutStore } from '../windows/choose-store.js';
import { TwoStacks } from '../aggregators/sliding/two-stacks.js';
import type { StoreFactory } from '../windows/window-run.js';
import type { Duration } from '../time/duration.js';
import type {
  EventTimeOptions,
  GridOptions,
  KeyFields,
  KeyOf,
  WindowOperator,
  WindowOptions,
} from '../rxjs/window-options.js';
import { EVENT_TIME_OPTIONS, GRID_OPTIONS, onEventTime, WINDOW_OPTIONS } from '../rxjs/window-operator.js';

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

export const HOP_OPTIONS = [...GRID_OPTIONS, 'slide', ...WINDOW_OPTIONS];

export const hopStore = (options: Options): StoreFactory => layoutStore(hopLayout(options), TwoStacks);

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
