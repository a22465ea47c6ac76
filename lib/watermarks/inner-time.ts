import { EventTimeError } from '../base/errors.js';
import type { AnyResult } from '../base/window.js';
import type { OperatorContext } from '../base/operator-run.js';
import { Upstream } from '../progress/producer.js';
import type { TimeListener, TimeService, TimeServiceFactory } from './time-service.js';

export function countsTwice(what: string, fix: string): never {
  throw new EventTimeError('PROVISIONAL_RESULT', `windowTime: ${what} would count twice. ${fix}.`);
}

/**
 * Event time for windows of windows: the inner operator's watermark, while its results arrive
 * synchronously. Otherwise the results are ordinary events, and `base` keeps time.
 */
export function innerTime(
  run: TimeListener,
  context: OperatorContext,
  makeBase: TimeServiceFactory,
  baseIsShared: boolean,
): TimeService {
  let baseWatermark = -Infinity;
  // A scheduler that also drives the inner operator runs ahead of its results, as the first one shows.
  let trustsBase = baseIsShared ? undefined : true;
  const follow = (): void => {
    if (upstream.live) run.advance(upstream.least('watermark'));
    else if (trustsBase) run.advance(baseWatermark);
  };
  const upstream: Upstream = new Upstream(context, follow, () => run.due);
  const base = makeBase(
    {
      advance(watermark) {
        baseWatermark = watermark;
        if (!upstream.live) follow();
      },
      get due() {
        return upstream.live ? Infinity : run.due;
      },
    },
    context,
  );
  return {
    upstream,
    start: () => base.start?.(),
    timeOf(result) {
      const direct = upstream.arrive();
      const time = base.timeOf(result);
      trustsBase ??= !direct && !(time < baseWatermark);
      // With lateness, a session that fired on time can grow and fire on time again.
      if ((result as AnyResult).replaces && upstream.least('horizon') < upstream.least('watermark')) {
        countsTwice(
          'a session that replaces another',
          'Give the inner session outOfOrder instead of allowedLateness',
        );
      }
      return time;
    },
    passed(result, time) {
      if (upstream.live) return;
      if (trustsBase) base.passed(result, time);
      else run.advance(time);
    },
    stop() {
      upstream.stop();
      base.stop();
    },
  };
}
