/** `intervalJoin`, as Flink's interval join: equal keys, and a right time between two shifts of the left time. */
import type { Options } from '../../base/options.js';
import { parseSignedDuration } from '../../time/duration.js';
import type { FlinkSql } from '../flink-sql.js';
import { checkOptions } from '../operator-options.js';
import { shifted } from '../sql/intervals.js';
import { as, indent, select } from '../sql/syntax.js';
import type { Table } from '../table.js';
import { returnedField } from '../time-column.js';
import {
  aliasedTable,
  columnOf,
  JOIN_OPTIONS,
  keyOf,
  readReturnedFields,
  readSides,
  withWatermarks,
} from './sides.js';

export function translateIntervalJoin(options: Options, table: Table): FlinkSql {
  checkOptions(options, ['between', ...JOIN_OPTIONS]);
  const sides = readSides(options, table);
  const [left, right] = sides;

  const subject = options.subject('between');
  const bounds = (options.values.between as unknown[]).map((bound) =>
    shifted(columnOf(left, left.time.name), parseSignedDuration(bound, subject), subject),
  );
  const rightKey = keyOf(right);
  const conditions = [
    ...keyOf(left).map((column, index) => `${column} = ${rightKey[index] as string}`),
    `${columnOf(right, right.time.name)} BETWEEN ${bounds.join(' AND ')}`,
  ];

  const type = options.choice('type', ['inner', 'left', 'right', 'full']);
  const query = select(
    readReturnedFields(sides).map(({ side, field, name }) =>
      as(returnedField(field, side.time, columnOf(side, field)), name),
    ),
    `FROM ${aliasedTable(left)}`,
    `${type.toUpperCase()} JOIN ${aliasedTable(right)}`,
    indent(`ON ${conditions.join('\nAND ')}`),
  );
  return withWatermarks(query, options, sides);
}
