import { descriptionOf, type Description } from '../../base/description.js';
import type { Options } from '../../base/options.js';
import type { Fields } from '../../base/selector.js';
import { within, type Column } from '../input.js';
import { unsupported } from '../unsupported.js';
import { AggregateFunctions } from './functions.js';
import type { Operands } from './operands.js';

/** One column of results, with its path in a result's value. */
export interface Aggregate extends Column {
  readonly expression: string;
}

/** The same, before it has a name. */
type Leaf = Omit<Aggregate, 'name'>;

const EVENTS_ALONE =
  'it returns events, which only the lone aggregator of a window over a table can do there';
const SKETCH = 'Flink has no such sketch, and would give other numbers';

const REASONS = new Map(
  Object.entries({
    collect: 'Flink lists the events of a window in order of arrival, not of time',
    minBy: EVENTS_ALONE,
    maxBy: EVENTS_ALONE,
    topN: EVENTS_ALONE,
    approxQuantile: `${SKETCH}; use agg.quantile`,
    approxCountDistinct: `${SKETCH}; use agg.countDistinct`,
    reduce: 'it runs a function',
    where: 'its predicate is a function; aggregate a field that is null for the events to leave out',
  }),
);

/** Refuses the `tieBy` of `agg.first`, `last` or `ohlc`. */
export function checkNoTieBy({ name, args: [, tieBy] }: Description, subject: string): void {
  if (tieBy === undefined) return;
  unsupported(
    `${subject} (tieBy of agg.${name})`,
    'Flink takes the events of one time in order of arrival; remove it',
  );
}

function leavesOf(aggregator: unknown, subject: string, operands: Operands): Leaf[] {
  const description =
    descriptionOf(aggregator) ?? unsupported(subject, 'it is your own aggregator; use one from agg');
  const { name, args } = description;
  const functions = new AggregateFunctions(operands);
  const valueOf = (selector: unknown): string =>
    operands.valueOf(selector, `${subject} (the selector of agg.${name})`);
  const leaf = (expression: string, ...path: string[]): Leaf => ({ expression, path });

  switch (name) {
    case 'count':
      return [leaf(functions.count(args[0] === undefined ? operands.everyEvent : valueOf(args[0])))];
    case 'countDistinct':
    case 'sum':
    case 'mean':
    case 'min':
    case 'max':
    case 'variance':
    case 'stddev':
      return [leaf(functions[name](valueOf(args[0])))];
    case 'quantile': {
      const [q, selector] = args as [number | number[], unknown];
      const quantile = (each: number): string => functions.quantile(valueOf(selector), each);
      return [leaf(Array.isArray(q) ? `ARRAY[${q.map(quantile).join(', ')}]` : quantile(q))];
    }
    case 'first':
    case 'last':
      checkNoTieBy(description, subject);
      if (args[0] === undefined)
        unsupported(`${subject} (agg.${name})`, `without a selector ${EVENTS_ALONE}`);
      return [leaf(functions[name](valueOf(args[0])))];
    case 'ohlc': {
      checkNoTieBy(description, subject);
      const value = valueOf(args[0]);
      return [
        leaf(functions.first(value), 'open'),
        leaf(functions.max(value), 'high'),
        leaf(functions.min(value), 'low'),
        leaf(functions.last(value), 'close'),
      ];
    }
    default:
      return unsupported(
        `${subject} (agg.${name})`,
        REASONS.get(name) ?? 'Flink has no such aggregate function',
      );
  }
}

/** A column is named after its path: `total`, `candle_open`, or `value` for a lone number. */
const named = (leaf: Leaf): Aggregate => ({
  ...leaf,
  name: leaf.path.length ? leaf.path.join('_') : 'value',
});

export function readAggregates(options: Options, operands: Operands): Aggregate[] {
  const aggregate = options.values.aggregate as Fields | undefined;
  const subject = options.subject('aggregate');
  if (aggregate === undefined) {
    unsupported(subject, 'without it a result is a list of events; give one such as agg.count()');
  }
  if (typeof aggregate.add === 'function') return leavesOf(aggregate, subject, operands).map(named);
  return Object.entries(aggregate).flatMap(([field, aggregator]) =>
    within(field, leavesOf(aggregator, `${subject}.${field}`, operands)).map(named),
  );
}
