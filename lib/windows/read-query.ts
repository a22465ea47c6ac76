import { toFold } from '../aggregators/aggregator.js';
import { collect } from '../aggregators/collecting.js';
import { refuse } from '../base/errors.js';
import type { KeyId } from '../base/key-id.js';
import { KeyMap, type Keyed } from '../base/key-map.js';
import { toKeying, type Keying } from '../base/keying.js';
import { readLimit } from '../base/limits.js';
import { hasMethod, type Options } from '../base/options.js';
import type { Query } from './store.js';
import type { Evictor } from '../evictors/evictor.js';
import type { Clock } from '../time/alarm.js';
import { parseDelay, parseInterval } from '../time/duration.js';
import { checkTrigger } from '../triggers/context.js';

function checkEvictor(value: unknown, subject: string): Evictor {
  const valid = hasMethod(value, 'before') || hasMethod(value, 'after');
  return valid ? (value as Evictor) : refuse(subject, value, 'an evictor such as evictors.count(10)');
}

function readEmptyKeys(options: Options, keying: Keying): KeyId[] | undefined {
  const { emitEmpty = false } = options.values;
  if (emitEmpty === false) return;
  if (!options.has('key'))
    return emitEmpty === true ? [undefined] : options.refuse('emitEmpty', 'true without key');
  const keys = typeof emitEmpty === 'object' && options.nested('emitEmpty', ['keys']).values.keys;
  if (!Array.isArray(keys)) options.refuse('emitEmpty', '{ keys: [...] } with key');
  const distinct = new KeyMap<Keyed>();
  for (const id of keys.map(keying.idOf)) if (!distinct.get(id)) distinct.add({ id });
  const ids = Array.from(distinct.values(), ({ id }) => id);
  return ids.length ? ids : undefined;
}

/** Checks the options that the window operators share. */
export function readQuery(options: Options, clock: Clock, onClock: boolean): Query {
  options.exclusive('trigger', 'early');
  const keying = options.required('key', toKeying);
  return {
    name: options.owner,
    keying,
    fold: options.optional('aggregate', toFold) ?? collect(),
    process: options.callback('process'),
    lateness: options.optional('allowedLateness', parseDelay) ?? 0,
    onLate: options.callback('onLate'),
    early: options.values.early === 'event' ? 'event' : options.optional('early', parseInterval),
    trigger: options.optional('trigger', checkTrigger),
    evictor: options.optional('evictor', checkEvictor),
    emptyKeys: readEmptyKeys(options, keying),
    clock,
    onClock,
    limits: {
      windows: readLimit(options, 'windows'),
      events: readLimit(options, 'events'),
      emptyWindows: readLimit(options, 'emptyWindows'),
    },
  };
}
