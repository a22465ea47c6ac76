import { descriptionOf } from '../../base/description.js';
import { onlyColumn, type Input } from '../input.js';
import { quote } from '../sql/syntax.js';

/** What the aggregators of one query read, and how Flink is to call a function on it. */
export interface Operands {
  /** The expression for what a selector picks. */
  valueOf(selector: unknown, subject: string): string;
  /** What `COUNT` takes to count every event. */
  readonly everyEvent: string;
  /** The quoted event-time column. */
  readonly time: string;
  /** The name of the `OVER` window, for `rolling`. Without one, the functions are those of a `GROUP BY`. */
  readonly over?: string;
}

/** `numeric`, for a column of text or of any numeric type. As there, a blank and NaN are no value. */
function parsedNumber(column: string): string {
  const trimmed = String.raw`REGEXP_REPLACE(CAST(${column} AS STRING), '(?U)^\s+|\s+$|^NaN$', '')`;
  return `CAST(NULLIF(${trimmed}, '') AS DOUBLE)`;
}

/** The expression for an aggregator's selector, which may be a call of `numeric`. */
export function selectedValue(input: Pick<Input, 'columnsOf'>, selector: unknown, subject: string): string {
  const description = descriptionOf(selector);
  if (description?.name === 'numeric')
    return parsedNumber(selectedValue(input, description.args[0], subject));
  return quote(onlyColumn(input.columnsOf(selector, subject, 'values'), subject));
}

export function operandsOf(input: Input): Operands {
  return {
    valueOf: (selector, subject) => selectedValue(input, selector, subject),
    everyEvent: '*',
    time: quote(input.time),
  };
}
