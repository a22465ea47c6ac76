import type { OperatorFunction } from 'rxjs';
import { Options } from '../base/options.js';
import type { AnyResult } from '../base/window.js';
import { TableRun } from '../table/table-run.js';
import { parseDelay, type Duration } from '../time/duration.js';
import { operate, type Untyped } from '../rxjs/operate.js';

/**
 * The options of `liveWindows`.
 *
 * @example
 * const lastHour: LiveWindowsOptions = { keep: '1h' };
 */
export interface LiveWindowsOptions {
  /** A row stays while its `end` is above the newest `end` minus this. `Infinity` keeps all. */
  keep: Duration;
}

/**
 * Folds results into the table that a chart draws: a new array once per firing, in order of `end` and then
 * `start`, with revisions in place and replaced sessions gone. A row that did not change is the same object.
 *
 * @example
 * bids$.pipe(
 *   tumblingEventTime({ size: '1m', time: 'bidtime', early: '250ms', aggregate: agg.sum('price') }),
 *   liveWindows({ keep: '1h' }),
 * );
 */
export function liveWindows<R extends AnyResult>(options: LiveWindowsOptions): OperatorFunction<R, R[]> {
  const checked = new Options('liveWindows', options, ['keep']);
  const keep = checked.required('keep', parseDelay) || checked.refuse('keep', 'above 0');
  return operate<unknown, AnyResult[]>((context) => new TableRun(keep, context)) as Untyped;
}
