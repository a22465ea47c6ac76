import { toFold, type Fold } from '../aggregators/aggregator.js';
import { collect } from '../aggregators/collecting.js';
import { toKeying, type Keying } from '../base/keying.js';
import { readLimit, type Limit } from '../base/limits.js';
import { checkCount, type Options } from '../base/options.js';
import { parseDelay } from '../time/duration.js';
import type { LateHandler } from '../watermarks/late.js';

/** The options of `rolling`, checked. Shared by all its subscriptions. */
export interface RollingQuery {
  readonly keying: Keying;
  readonly fold: Fold;
  /** `Infinity` when `rows` bounds the window. */
  readonly range: number;
  /** Absent with `range`. */
  readonly rows: number | undefined;
  /** Whether events ever leave a window. */
  readonly isBounded: boolean;
  readonly onLate: LateHandler | undefined;
  readonly onInvalid: ((event: unknown, error: Error) => void) | undefined;
  readonly limits: { readonly windows: Limit; readonly events: Limit };
}

export function readRollingQuery(options: Options): RollingQuery {
  options.exclusive('range', 'rows');
  if (!options.has('range') && !options.has('rows')) {
    options.fail('range', "or rows is needed: a duration such as range: '5m', or a count such as rows: 10");
  }
  const range = options.optional('range', parseDelay) ?? Infinity;
  const rows = options.optional('rows', checkCount);
  return {
    keying: options.required('key', toKeying),
    fold: options.optional('aggregate', toFold) ?? collect(),
    range,
    rows,
    isBounded: (rows ?? range) < Infinity,
    onLate: options.callback('onLate'),
    onInvalid: options.callback('onInvalid'),
    // Half the usual defaults: each key has a queue of events, so both limits can be near at once.
    limits: { windows: readLimit(options, 'windows', 1e6), events: readLimit(options, 'events', 5e6) },
  };
}
