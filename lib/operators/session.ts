import { Options } from '../base/options.js';
import { onEventTime } from '../rxjs/window-operator.js';
import type { EventTimeOptions, KeyFields, WindowOperator, WindowOptions } from '../rxjs/window-options.js';
import type { Duration } from '../time/duration.js';
import { SESSION_OPTIONS, sessionStore } from '../windows/kinds/session.js';
import { EVENT_TIME_OPTIONS } from '../windows/option-names.js';

/**
 * The options of `sessionProcessingTime`, and with {@link EventTimeOptions} those of `session`.
 *
 * @example
 * const visits: SessionOptions<Click> = { gap: (click) => (click.page === '/video' ? '1h' : '30m'), key: 'user' };
 */
export interface SessionOptions<T, V = T[], K = unknown, S = KeyFields<T>, R = V> extends WindowOptions<
  T,
  V,
  K,
  S,
  R
> {
  /** The silence that ends a session: a duration, or a function of the event. */
  gap: Duration | ((event: NoInfer<T>) => Duration);
}

/**
 * Groups each key's events into bursts. An event opens `[time, time + gap)`, and windows that overlap or
 * touch merge. Lateness is judged after merging, and a result names in `replaces` the emitted sessions
 * that it absorbed.
 *
 * ```text
 * event time   0  3  6         16    gap 4
 * windows      [--------)      [---)
 * ```
 *
 * @example
 * clicks$.pipe(session({ gap: '30m', time: 'at', key: 'user', aggregate: agg.count() }));
 */
export function session<T, V = T[], K = undefined, const S extends KeyFields<T> = never, R = V>(
  options: SessionOptions<T, V, K, S, R> & EventTimeOptions<T>,
): WindowOperator<T, K, S, R> {
  const checked = new Options('session', options, [...SESSION_OPTIONS, ...EVENT_TIME_OPTIONS]);
  return onEventTime(checked, sessionStore(checked));
}
