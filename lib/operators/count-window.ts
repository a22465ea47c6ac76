import { globalWindows } from '../assigners/assigner.js';
import { checkCount, Options } from '../base/options.js';
import { purgeEveryNth } from '../count-windows/count-trigger.js';
import { SlidingCountStore } from '../count-windows/sliding-count-store.js';
import { assignerStore } from '../windows/assigner-store.js';
import type { EventTimeOptions, KeyFields, WindowOperator, WindowOptions } from '../rxjs/window-options.js';
import { onEitherTime } from '../rxjs/window-operator.js';
import { EVENT_TIME_OPTIONS, WINDOW_OPTIONS } from '../windows/option-names.js';

/**
 * The options of `countWindow`.
 *
 * @example
 * const lastTen: CountWindowOptions<Reading> = { size: 10, slide: 1, key: 'sensor' };
 */
export interface CountWindowOptions<T, V = T[], K = unknown, S = KeyFields<T>, R = V>
  extends Omit<WindowOptions<T, V, K, S, R>, 'trigger' | 'evictor'>, Partial<EventTimeOptions<T>> {
  /** How many of a key's latest events a result covers. */
  size: number;
  /** How many events of a key there are between results. Default `size`. */
  slide?: number;
}

/**
 * Emits at each `slide` events of a key, over its last `size` to arrive. A remainder comes out on
 * completion. As in Flink, all results share one window from `-Infinity` to `Infinity`, so only the
 * remainder is `'onTime'` and `final`. `time` only orders the events within a result.
 *
 * ```text
 * events    -a-b-c-d-e-|      size 3, slide 2
 * results   ---x---y---(z|)   x = a b; y = b c d; z = c d e
 * ```
 *
 * @example
 * readings$.pipe(countWindow({ size: 10, slide: 1, key: 'sensor', aggregate: agg.mean('celsius') }));
 */
export function countWindow<T, V = T[], K = undefined, const S extends KeyFields<T> = never, R = V>(
  options: CountWindowOptions<T, V, K, S, R>,
): WindowOperator<T, K, S, R> {
  const checked = new Options('countWindow', options, [
    'size',
    'slide',
    ...WINDOW_OPTIONS,
    ...EVENT_TIME_OPTIONS,
  ]);
  for (const name of ['trigger', 'evictor']) {
    if (checked.has(name))
      checked.fail(name, 'is set by size and slide; for your own, use windowBy with globalWindows()');
  }
  const size = checked.required('size', checkCount);
  const slide = checked.optional('slide', checkCount) ?? size;
  if (slide !== size) {
    return onEitherTime(checked, (query, emitter) => new SlidingCountStore(query, emitter, size, slide));
  }
  // Each event is in one result, so a global window that is purged as it fires need keep none.
  const trigger = purgeEveryNth(size);
  return onEitherTime(checked, assignerStore(checked, globalWindows()), (query) => ({ ...query, trigger }));
}
