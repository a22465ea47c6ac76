import type { Options } from '../../base/options.js';
import type { FlinkSql } from '../flink-sql.js';
import { tableInput } from '../input.js';
import { namesOf, readKeys, type Keys } from '../keys.js';
import { checkOptions, nestedOptions } from '../operator-options.js';
import { ColumnNames } from '../sql/names.js';
import { quote } from '../sql/syntax.js';
import type { Table } from '../table.js';
import { readTimeColumn, TIME_OPTIONS, type TimeColumn } from '../time-column.js';
import { unsupported } from '../unsupported.js';
import { readWatermark, WATERMARK_OPTIONS } from '../watermark.js';

/** The options of every join. Its time zone is that of timestamps in text, which on Flink the table has read. */
export const JOIN_OPTIONS = ['left', 'right', 'type', 'timeZone', ...WATERMARK_OPTIONS];

/** One input of a join. Its name is also its table's alias in the query. */
export interface Side {
  readonly name: 'left' | 'right';
  readonly options: Options;
  readonly table: Table;
  readonly time: TimeColumn;
  readonly keys: Keys;
}

export type Sides = readonly [left: Side, right: Side];

/** `moreOptions` are those that a side of this join has beside its time and key. */
export function readSides(join: Options, leftTable: Table, moreOptions: readonly string[] = []): Sides {
  function readSide(name: Side['name'], table: Table): Side {
    const options = nestedOptions(join, name);
    checkOptions(options, ['key', ...TIME_OPTIONS, ...moreOptions]);
    const time = readTimeColumn(options);
    return { name, options, table, time, keys: readKeys(options, tableInput(table, time)) };
  }
  const left = readSide('left', leftTable);
  const right = readSide('right', leftTable.right());
  if (left.keys.columns.length !== right.keys.columns.length) {
    unsupported(right.options.subject('key'), 'the keys of the two sides must have equally many fields');
  }
  return [left, right];
}

/** A side's table, under its alias. */
export const aliasedTable = ({ table, name }: Side): string => `${table.name} AS ${quote(name)}`;

/** A column of that table. */
export const columnOf = ({ name }: Side, column: string): string => `${quote(name)}.${quote(column)}`;

export const keyOf = (side: Side): string[] => namesOf(side.keys.columns).map((name) => columnOf(side, name));

/** A field that a join of events returns. */
export interface ReturnedField {
  readonly side: Side;
  readonly field: string;
  /** Its column in the result, such as `left_id`. */
  readonly name: string;
}

export function readReturnedFields(sides: Sides, names = new ColumnNames()): ReturnedField[] {
  const returned = sides.flatMap((side) =>
    side.table.fields().map((field) => ({
      side,
      field,
      name: names.claim(`${side.name}_${field}`, side.table.subject('fields')),
    })),
  );
  if (!returned.length) unsupported(sides[0].table.subject('fields'), 'a query needs a column; list a field');
  return returned;
}

/** A join's query, with what its two tables need. `zone` is the one on whose clock Flink cuts windows. */
export function withWatermarks(query: string, join: Options, [left, right]: Sides, zone?: string): FlinkSql {
  const { clauseFor, settings } = readWatermark(join, zone);
  const watermark = clauseFor(left.time);
  const rightWatermark = clauseFor(right.time);
  if (left.table.name === right.table.name && watermark !== rightWatermark) {
    unsupported(
      right.options.subject('time'),
      'both sides read one table, which has one event time; declare a second table for the right side',
    );
  }
  return { query, watermark, rightWatermark, settings };
}
