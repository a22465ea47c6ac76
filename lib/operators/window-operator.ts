import type { OperatorFunction } from 'rxjs';
import { described } from '../base/description.js';
import type { Options } from '../base/options.js';
import type { AnyResult } from '../base/window.js';
import { innerTime } from '../engine/inner-time.js';
import type { Query } from '../engine/store.js';
import { clockTime, OwnWatermark, type TimekeeperFactory } from '../engine/timekeeper.js';
import { WindowRun, type StoreFactory } from '../engine/window-run.js';
import { coreOf } from '../scheduler/core-of.js';
import { sharedTime } from '../scheduler/shared-time.js';
import { Stamper } from '../time/stamper.js';
import { readPolicy } from '../time/watermark-policy.js';
import { toZone } from '../time/zone.js';
import { operate } from './operate.js';
import { readQuery } from './query.js';
import { windowTime } from './window-time.js';

export const WINDOW_OPTIONS = [
  'key',
  'aggregate',
  'process',
  'early',
  'trigger',
  'evictor',
  'clock',
  'timeZone',
  'limits',
];
export const EVENT_TIME_OPTIONS = [
  'time',
  'watermark',
  'scheduler',
  'allowedLateness',
  'onLate',
  'onInvalid',
];
export const GRID_OPTIONS = ['size', 'offset', 'weekStartsOn', 'emitEmpty'];

/** The public signatures carry the types; past the checks, events and results are all alike. */
export type Untyped = OperatorFunction<unknown, never>;

/** Amends a query with what an operator of its own knows. */
export type Adjust = (query: Query) => Query;

function windowOperator(
  options: Options,
  query: Query,
  store: StoreFactory,
  time: TimekeeperFactory,
): Untyped {
  const operator = operate<unknown, AnyResult>((host) => new WindowRun(query, host, store, time));
  return described(operator, options.owner, options.values) as Untyped;
}

export function onEventTime(
  options: Options,
  store: StoreFactory,
  adjust: Adjust = (query) => query,
): Untyped {
  options.exclusive('watermark', 'scheduler');
  const query = adjust(readQuery(options, false));
  const policy = readPolicy(options);
  const stamper = new Stamper(options, options.optional('timeZone', toZone), query.clock, policy.maxAhead);
  const core = options.optional('scheduler', coreOf);
  const base: TimekeeperFactory = (run, host) =>
    core ? sharedTime(run, host, stamper, core) : new OwnWatermark(run, host, stamper, policy, query.clock);
  const inner: TimekeeperFactory = (run, host) => innerTime(run, host, base, core !== undefined);
  return windowOperator(options, query, store, options.values.time === windowTime ? inner : base);
}

export function onProcessingTime(
  options: Options,
  store: StoreFactory,
  adjust: Adjust = (query) => query,
): Untyped {
  options.optional('timeZone', toZone);
  const query = adjust(readQuery(options, true));
  return windowOperator(options, query, store, (run, host) => clockTime(run, host, query.clock));
}

/** Event time if there is a `time`, otherwise the clock. */
export function onEitherTime(options: Options, store: StoreFactory, adjust?: Adjust): Untyped {
  if (options.has('time')) return onEventTime(options, store, adjust);
  for (const name of EVENT_TIME_OPTIONS) if (options.has(name)) options.fail(name, 'needs time');
  return onProcessingTime(options, store, adjust);
}
