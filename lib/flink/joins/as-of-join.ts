/**
 * `asOfJoin`. Flink's temporal join needs a right table with a primary key. The view that makes one out of plain
 * events drops each row that is older than its key's last one, even if the row is ahead of the watermark. And that
 * join matches a null key with a null key.
 *
 * So both sides go into one stream instead, and an `OVER` window takes each key's rows in time order. The last right
 * row that the window has seen at a left row is that row's match.
 */
import type { Options } from '../../base/options.js';
import { parseDelay } from '../../time/duration.js';
import type { FlinkSql } from '../flink-sql.js';
import { checkOptions } from '../operator-options.js';
import { shifted } from '../sql/intervals.js';
import { ColumnNames } from '../sql/names.js';
import { as, clauseOf, fromQuery, instant, overWindow, quote, select } from '../sql/syntax.js';
import type { Table } from '../table.js';
import { BothSides } from './both-sides.js';
import { JOIN_OPTIONS, readReturnedFields, readSides, withWatermarks } from './sides.js';

const WINDOW_NAME = 'so_far';

export function translateAsOfJoin(options: Options, table: Table): FlinkSql {
  checkOptions(options, ['within', ...JOIN_OPTIONS]);
  const sides = readSides(options, table);
  const [left, right] = sides;
  const names = new ColumnNames();
  const returned = readReturnedFields(sides, names);
  const both = new BothSides(sides);

  /** A column's value in the latest right row. `LAST_VALUE` skips NULLs, so the value travels in an array. */
  const latestRight = (column: string): string =>
    `(LAST_VALUE(CASE WHEN ${both.isFrom(right)} THEN ARRAY[${column}] END) OVER ${WINDOW_NAME})[1]`;

  const time = instant(quote(both.time));
  const within = options.optional('within', parseDelay) ?? Infinity;
  const isRecent =
    within === Infinity ? 'IS NOT NULL' : `>= ${shifted(time, -within, options.subject('within'))}`;
  const hasKey = both.key.map((name) => `${quote(name)} IS NOT NULL`);
  const isMatch = [`${latestRight(time)} ${isRecent}`, ...hasKey];

  const isLeft = names.fresh('is_left');
  const isMatched = names.fresh('is_matched');
  const columns = returned.map(({ side, field, name }) => {
    const column = quote(both.field(side, field));
    return as(side === left ? column : latestRight(column), name);
  });
  // RANGE, so that a left row also sees the right rows of its own time that arrived after it.
  const frame = 'RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW';
  const besideLatest = select(
    [...columns, as(both.isFrom(left), isLeft), as(isMatch.join(' AND '), isMatched)],
    fromQuery(both.query()),
    `WINDOW ${WINDOW_NAME} AS ${overWindow(both.key.map(quote), [quote(both.time)], frame)}`,
  );

  const keepsUnmatched = options.choice('type', ['inner', 'left']) === 'left';
  const query = select(
    returned.map(({ side, name }) =>
      side === right && keepsUnmatched
        ? as(`CASE WHEN ${quote(isMatched)} THEN ${quote(name)} END`, name)
        : quote(name),
    ),
    fromQuery(besideLatest),
    ...clauseOf('WHERE', (keepsUnmatched ? [isLeft] : [isLeft, isMatched]).map(quote)),
  );
  return withWatermarks(query, options, sides);
}
