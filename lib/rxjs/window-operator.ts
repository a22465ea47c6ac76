import type { OperatorFunction } from 'rxjs';
import { described } from '../base/description.js';
import type { Options } from '../base/options.js';
import type { AnyResult } from '../base/window.js';
import { innerTime } from '../progress/inner-time.js';
import type { Query } from '../windows/store.js';
import { clockTime, OwnWatermark, type TimeServiceFactory } from '../watermarks/time-service.js';
import { WindowRun, type StoreFactory } from '../windows/window-run.js';
import { coreOf } from './scheduler/core-of.js';
import { sharedTime } from './scheduler/shared-time.js';
import { TimestampAssigner } from '../time/timestamp-assigner.js';
import { readPolicy } from '../watermarks/watermark-policy.js';
import { toZone } from '../time/zone.js';
import { operate } from './operate.js';
import { readQuery } from '../windows/read-query.js';
import { windowTime } from '../operators/window-time.js';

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
  time: TimeServiceFactory,
): Untyped {
  const operator = operate<unknown, AnyResult>((context) => new WindowRun(query, context, store, time));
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
  const timestamps = new TimestampAssigner(
    options,
    options.optional('timeZone', toZone),
    query.clock,
    policy.maxAhead,
  );
  const core = options.optional('scheduler', coreOf);
  const base: TimeServiceFactory = (run, context) =>
    core
      ? sharedTime(run, context, timestamps, core)
      : new OwnWatermark(run, context, timestamps, policy, query.clock);
  const inner: TimeServiceFactory = (run, context) => innerTime(run, context, base, core !== undefined);
  return windowOperator(options, query, store, options.values.time === windowTime ? inner : base);
}

export function onProcessingTime(
  options: Options,
  store: StoreFactory,
  adjust: Adjust = (query) => query,
): Untyped {
  options.optional('timeZone', toZone);
  const query = adjust(readQuery(options, true));
  return windowOperator(options, query, store, (run, context) => clockTime(run, context, query.clock));
}

/** Event time if there is a `time`, otherwise the clock. */
export function onEitherTime(options: Options, store: StoreFactory, adjust?: Adjust): Untyped {
  if (options.has('time')) return onEventTime(options, store, adjust);
  for (const name of EVENT_TIME_OPTIONS) if (options.has(name)) options.fail(name, 'needs time');
  return onProcessingTime(options, store, adjust);
}
