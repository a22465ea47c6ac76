import { descriptionOf } from '../base/description.js';
import type { Options } from '../base/options.js';
import type { Fields } from '../base/selector.js';
import { checkField, checkName, quote } from './syntax.js';
import { unsupported } from './unsupported.js';

/** One column of results. */
export interface Aggregate {
  /** Its field in a result's value. A lone aggregator has none. */
  readonly field: string | undefined;
  readonly column: string;
  readonly expression: string;
}

/** On an integer column Flink would overflow a sum and truncate a mean or a variance. */
const asDouble = (column: string): string => `CAST(${column} AS DOUBLE)`;

const BY_ARRIVAL = 'Flink takes the events of a window in order of arrival, not of time';
const WHOLE_EVENTS = 'it returns events, and Flink has no aggregate function that does';

const REASONS: Readonly<Record<string, string>> = {
  first: BY_ARRIVAL,
  last: BY_ARRIVAL,
  collect: BY_ARRIVAL,
  minBy: WHOLE_EVENTS,
  maxBy: WHOLE_EVENTS,
  topN: WHOLE_EVENTS,
  reduce: 'it runs a function',
  where: 'its predicate is a function; aggregate a field that is null for the events to leave out',
};

function expressionOf(aggregator: unknown, subject: string): string {
  const { name, args } =
    descriptionOf(aggregator) ?? unsupported(subject, 'it is your own aggregator; use one from agg');
  const column = (): string => quote(checkField(args.at(-1), `${subject} (the selector of agg.${name})`));
  switch (name) {
    case 'count':
      return `COUNT(${args[0] === undefined ? '*' : column()})`;
    case 'countDistinct':
      return `COUNT(DISTINCT ${column()})`;
    case 'sum':
      // SQL's sum of no values is NULL.
      return `COALESCE(SUM(${asDouble(column())}), 0)`;
    case 'mean':
      return `AVG(${asDouble(column())})`;
    case 'min':
      return `MIN(${column()})`;
    case 'max':
      return `MAX(${column()})`;
    case 'variance':
      return `VAR_SAMP(${asDouble(column())})`;
    case 'stddev':
      return `STDDEV_SAMP(${asDouble(column())})`;
    case 'quantile':
      return `PERCENTILE(${asDouble(column())}, ${args[0] as number})`;
    default:
      return unsupported(`${subject} (agg.${name})`, REASONS[name] ?? 'Flink has no such aggregate function');
  }
}

export function readAggregates(options: Options): Aggregate[] {
  const { aggregate } = options.values;
  const subject = options.subject('aggregate');
  if (aggregate === undefined) {
    unsupported(subject, 'without it a result is a list of events; give one such as agg.count()');
  }
  if (typeof (aggregate as Fields).add === 'function') {
    return [{ field: undefined, column: 'value', expression: expressionOf(aggregate, subject) }];
  }
  return Object.entries(aggregate as Fields).map(([field, aggregator]) => ({
    field,
    column: checkName(field, subject),
    expression: expressionOf(aggregator, `${subject}.${field}`),
  }));
}
