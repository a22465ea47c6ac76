import { described, descriptionOf } from '../base/description.js';
import { EventTimeError } from '../base/errors.js';
import type { TimeWindow, WindowResult } from '../base/window.js';
import { checkResult } from '../progress/results.js';

export function countsTwice(what: string, fix: string): never {
  throw new EventTimeError('PROVISIONAL_RESULT', `windowTime: ${what} would count twice. ${fix}.`);
}

export const lastInstantOf = (window: TimeWindow): number => Math.ceil(window.end) - 1;

/** Also true of the one from the package's other build. */
export const isWindowTime = (time: unknown): boolean => descriptionOf(time)?.name === 'windowTime';

/**
 * The `time` for windows of windows: a result's time is its window's last instant. The outer operator
 * then follows the inner one's watermark, so it closes in the same step and no inner result is late.
 * An early or late result would count twice, and is an error. RxJS has an unrelated operator of this name.
 *
 * @example
 * bids$.pipe(
 *   tumblingEventTime({ size: '1m', time: 'at', aggregate: agg.count() }),
 *   tumblingEventTime({ size: '1h', time: windowTime, aggregate: { busiestMinute: agg.max('value') } }),
 * );
 */
export const windowTime = /* @__PURE__ */ described(<K, V>(result: WindowResult<K, V>): number => {
  const { window, timing } = checkResult('windowTime', result);
  if (timing === 'early' || timing === 'late') {
    countsTwice(
      `an inner result that is ${timing}`,
      "Add filter((result) => result.timing === 'onTime') before the outer window",
    );
  }
  return lastInstantOf(window);
}, 'windowTime');
