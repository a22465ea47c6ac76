import { toFold } from '../aggregators/aggregator.js';
import { collect } from '../aggregators/collecting.js';
import { refuse } from '../base/errors.js';
import { toKeying, type Keying } from '../base/keying.js';
import { readLimit } from '../base/limits.js';
import { hasMethod, type Options } from '../base/options.js';
import type { Query, TickPeriod } from './store.js';
import type { Evictor } from '../evictors/evictor.js';
import type { Clock } from '../time/alarm.js';
import { parseDelay, parseInterval } from '../time/duration.js';
import { checkTrigger } from '../triggers/context.js';

function checkEvictor(value: unknown, subject: string): Evictor {
  const valid = hasMethod(value, 'before') || hasMethod(value, 'after');
  return valid ? (value as Evictor) : refuse(subject, value, 'an evictor such as evictors.count(10)');
}

function readEmptyKeys(options: Options, keying: Keying): Query['emptyKeys'] {
  const { emitEmpty = false } = options.values;
  if (emitEmpty === false) return;
  if (!options.has('key')) {
    if (emitEmpty !== true) options.refuse('emitEmpty', 'true without key');
    return [undefined];
  }
  const keys = typeof emitEmpty === 'object' && options.nested('emitEmpty', ['keys']).values.keys;
  if (keys === 'seen') return keys;
  if (!Array.isArray(keys)) options.refuse('emitEmpty', "{ keys: [...] } or { keys: 'seen' } with key");
  return keys.length > 0 ? keys.map(keying.idOf) : undefined;
}

function checkTickPeriod(value: unknown, subject: string): TickPeriod {
  if (value === 'event') return value;
  if (typeof value === 'boolean') refuse(subject, value, "a duration such as '250ms', or 'event'");
  return parseInterval(value, subject);
}

/** Checks the options that the window operators share. */
export function readQuery(options: Options, clock: Clock, onClock: boolean): Query {
  options.exclusive('trigger', 'early');
  options.exclusive('live', 'early');
  options.exclusive('live', 'trigger');
  const keying = options.required('key', toKeying);
  return {
    name: options.owner,
    keying,
    fold: options.optional('aggregate', toFold) ?? collect(),
    process: options.callback('process'),
    lateness: options.optional('allowedLateness', parseDelay) ?? 0,
    onLate: options.callback('onLate'),
    onInvalid: options.callback('onInvalid'),
    early: options.optional('early', checkTickPeriod),
    live: options.optional('live', checkTickPeriod),
    trigger: options.optional('trigger', checkTrigger),
    evictor: options.optional('evictor', checkEvictor),
    emptyKeys: readEmptyKeys(options, keying),
    emitFinal: options.choice('emitFinal', [false, true]),
    markPartial: options.choice('markPartial', [false, true]),
    clock,
    onClock,
    limits: {
      windows: readLimit(options, 'windows'),
      events: readLimit(options, 'events'),
      emptyWindows: readLimit(options, 'emptyWindows'),
    },
  };
}
