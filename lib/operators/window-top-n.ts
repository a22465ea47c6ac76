import type { OperatorFunction } from 'rxjs';
import { isMissing } from '../aggregators/values.js';
import { described } from '../base/description.js';
import { refuse } from '../base/errors.js';
import { readLimit, type Limits } from '../base/limits.js';
import { checkCount, Options } from '../base/options.js';
import { toReader, type FieldOf, type Fields } from '../base/selector.js';
import type { AnyResult, WindowResult } from '../base/window.js';
import { RankingRun, type RankingQuery } from '../ranking/ranking-run.js';
import { operate } from '../rxjs/operate.js';
import type { KeyOf } from '../rxjs/window-options.js';
import type { Untyped } from '../rxjs/window-operator.js';

/**
 * A result with its place in a ranking, from 1.
 *
 * @example
 * const line = ({ rank, key, value }: Ranked<string, number>) => `${rank}. ${key} ${value}`;
 */
export interface Ranked<K, V> extends WindowResult<K, V> {
  rank: number;
}

type Score = number | null | undefined;

/**
 * The options of `windowTopN`, over results with key `K` and value `V`.
 *
 * @example
 * const podium: WindowTopNOptions<string, { total: number }> = { n: 3, by: 'total', ties: 'rank' };
 */
export interface WindowTopNOptions<K, V, P = unknown, S = FieldOf<K>> {
  n: number;
  /** A field of `value`, or a function of the result. Default: the value itself. No score ranks last. */
  by?: FieldOf<NoInfer<NonNullable<V>>, Score> | ((result: WindowResult<K, V>) => Score);
  /** Default `'desc'`. */
  order?: 'asc' | 'desc';
  /** A field of `key`, or a function of the result. Its value is the ranking's `key`. */
  partitionBy?: ((result: WindowResult<K, V>) => P) | S;
  /** Equal scores go by key (`'rowNumber'`, the default) or share a rank, as in SQL. */
  ties?: 'rowNumber' | 'rank' | 'denseRank';
  /** `windows` bounds the results held. */
  limits?: Pick<Limits, 'windows'>;
}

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

function readRanking(options: Options): RankingQuery {
  const read = partReader(options, 'by', 'value') ?? ((result) => result.value);
  const sign = options.choice('order', ['desc', 'asc']) === 'desc' ? 1 : -1;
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
    limit: readLimit(options, 'windows'),
  };
}

/**
 * Ranks the results of each window, and emits one result per window and partition whose `value` is the
 * ranking. It emits in the same step as the window fired, across any synchronous operator, and an early
 * or late result gives a whole new ranking. Results that come asynchronously are ranked when a later
 * window's result arrives, or on completion.
 *
 * @example
 * bids$.pipe(
 *   tumblingEventTime({ size: '10m', time: 'bidtime', key: 'supplier', aggregate: { total: agg.sum('price') } }),
 *   windowTopN({ n: 3, by: 'total' }),
 * );
 */
export function windowTopN<K, V, P = undefined, const S extends FieldOf<K> = never>(
  options: WindowTopNOptions<K, V, P, S>,
): OperatorFunction<WindowResult<K, V>, WindowResult<KeyOf<K, P, S>, Ranked<K, V>[]>> {
  const checked = new Options('windowTopN', options, ['n', 'by', 'order', 'partitionBy', 'ties', 'limits']);
  const query = readRanking(checked);
  const operator = operate<unknown, AnyResult>((context) => new RankingRun(query, context));
  return described(operator, checked.owner, checked.values) as Untyped;
}
