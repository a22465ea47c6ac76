import { checkCount, type Options } from '../../../base/options.js';
import { toFold } from '../../../aggregators/aggregator.js';
import type { WindowAssigner } from '../../../assigners/assigner.js';
import { parseDelay, parseInterval, parseOffset } from '../../../time/duration.js';
import { spell, spellMillis, spellSize, spellTimeZone, type Settings } from '../../settings.js';
import { describeFold } from '../accumulators.js';

export const spellAggregate = (options: Options): string => {
  const fold = options.optional('aggregate', toFold);
  return fold ? describeFold(fold) : 'collect()';
};

const spellInterval = (value: unknown, subject: string): string =>
  typeof value === 'function' ? spell(value) : spellMillis(parseInterval(value, subject));

/** What all window operators have. */
export function sharedSettings(options: Options): Settings {
  return {
    key: options.optional('key', spell),
    aggregate: spellAggregate(options),
    trigger: options.optional('trigger', spell),
    evictor: options.optional('evictor', spell),
    allowedLateness: spellMillis(options.optional('allowedLateness', parseDelay) ?? 0),
    timeZone: spellTimeZone(options),
  };
}

/** Tumbling, hop and cumulate. */
export function gridSettings(options: Options): Settings {
  const { weekStartsOn = 1, stagger = 'aligned' } = options.values;
  return {
    size: options.required('size', spellSize),
    slide: options.optional('slide', spellSize),
    step: options.optional('step', spellSize),
    offset: spellMillis(options.optional('offset', parseOffset) ?? 0),
    weekStartsOn: spell(weekStartsOn),
    stagger: spell(stagger),
  };
}

export function sessionSettings(options: Options): Settings {
  return {
    gap: options.required('gap', spellInterval),
    maxLength: options.optional('maxLength', (value, subject) => spellMillis(parseDelay(value, subject))),
    endWhen: options.optional('endWhen', spell),
  };
}

const spellKindOfTime = (options: Options): string =>
  options.has('time') ? 'event time' : 'processing time';

export function countSettings(options: Options): Settings {
  const size = options.required('size', checkCount);
  const slide = options.optional('slide', checkCount) ?? size;
  return { size: spell(size), slide: spell(slide), time: spellKindOfTime(options) };
}

export function assignerSettings(options: Options): Settings {
  const assigner = options.values.assigner as WindowAssigner;
  return {
    assigner: spell(assigner) + (assigner.merging ? ', merging' : ''),
    time: spellKindOfTime(options),
  };
}
