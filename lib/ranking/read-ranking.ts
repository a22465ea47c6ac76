import { isMissing } from '../aggregators/values.js';
import { refuse } from '../base/errors.js';
import { readLimit } from '../base/limits.js';
import { checkCount, type Options } from '../base/options.js';
import { toReader, type Fields } from '../base/selector.js';
import type { AnyResult } from '../base/window.js';
import type { RankingQuery } from './ranking-state.js';

/** Reads a selector whose field names refer to one part of the result. */
function partReader(
  options: Options,
  name: string,
  part: 'key' | 'value',
): ((result: AnyResult) => unknown) | undefined {
  const field = options.values[name];
  if (typeof field !== 'string') return options.optional(name, toReader);
  return (result) => {
    const fields = result[part];
    // A rolled-up field is absent from a key, but a value that lacks the field is a mistake.
    const valid = typeof fields === 'object' && fields && (part === 'key' || field in fields);
    if (valid || isMissing(fields)) return (fields as Fields | undefined)?.[field];
    refuse(
      `${options.subject(name)} is '${field}', so a result's ${part}`,
      fields,
      'an object with that field',
      'INVALID_VALUE',
    );
  };
}

export function readRanking(options: Options): RankingQuery {
  const read = partReader(options, 'by', 'value') ?? ((result) => result.value);
  const sign = options.choice('order', ['desc', 'asc']) === 'desc' ? 1 : -1;
  const { partitionBy } = options.values;
  return {
    n: options.required('n', checkCount),
    ties: options.choice('ties', ['rowNumber', 'rank', 'denseRank']),
    scoreOf(result) {
      const score = read(result);
      if (isMissing(score)) return NaN;
      const valid = typeof score === 'number' && !Number.isNaN(score);
      return valid
        ? sign * score
        : refuse('windowTopN: the score', score, 'a number; pick one with by', 'INVALID_VALUE');
    },
    partitionOf: partReader(options, 'partitionBy', 'key') ?? (() => undefined),
    partitionFields: typeof partitionBy === 'string' ? [{ name: partitionBy, option: 'partitionBy' }] : [],
    hasCheckpoint: options.has('checkpoint'),
    limit: readLimit(options, 'windows'),
  };
}
