import type { Options } from '../base/options.js';
import type { Reader } from '../base/selector.js';
import { parseInterval } from '../time/duration.js';
import type { WindowAssigner } from './assigner.js';

export function sessionAssigner(options: Options): WindowAssigner {
  const { gap } = options.values;
  const subject = options.subject('gap');
  const fixed = typeof gap === 'function' ? undefined : parseInterval(gap, subject);
  // Reused for every event: the engine copies the bounds before it runs any other code.
  const window = { start: -Infinity, end: Infinity };
  const windows = [window];
  return {
    merging: true,
    assign(event, time) {
      window.end = time + (fixed ?? parseInterval((gap as Reader)(event), subject));
      window.start = time;
      return windows;
    },
  };
}
