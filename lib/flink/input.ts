import { show } from '../base/show.js';
import { checkField } from './sql/names.js';
import { fromQuery, parenthesize } from './sql/syntax.js';
import type { Table } from './table.js';
import type { TimeColumn } from './time-column.js';
import { unsupported } from './unsupported.js';

/**
 * SQL rows are flat, where events and results nest. A column is one leaf of such a value: of
 * `{ key: { supplier }, value: { total } }`, the column `total` has the path `['value', 'total']`.
 */
export interface Column {
  readonly name: string;
  readonly path: readonly string[];
}

/** The same columns, seen from an object that holds their value in `field`. */
export const within = <C extends Pick<Column, 'path'>>(field: string, columns: readonly C[]): C[] =>
  columns.map((column) => ({ ...column, path: [field, ...column.path] }));

/** The columns of the value that lies at a path, seen from that value. */
export const at = (path: readonly string[], columns: readonly Column[]): Column[] =>
  columns
    .filter((column) => path.every((step, depth) => step === column.path[depth]))
    .map((column) => ({ name: column.name, path: column.path.slice(path.length) }));

/** The rows that an operator reads: those of a table, or of another query. */
export interface Rows {
  /** As the first argument of a window function. */
  readonly rows: string;
  /** The name of the event-time column. */
  readonly time: string;
}

/** The same, with a way to tell what the operator's selectors mean there. */
export interface Input extends Rows {
  /** The columns of what a selector picks, for use as a key or as an aggregator's values. */
  columnsOf(selector: unknown, subject: string, use: 'key' | 'values'): Column[];
}

export function tableInput(table: Table, time: TimeColumn): Input {
  return {
    rows: `TABLE ${table.name}`,
    time: time.name,
    columnsOf: (selector, subject) => [{ name: checkField(selector, subject), path: [] }],
  };
}

/** The rows of a query. Given a bare `UNION ALL`, a window function of Flink 2.3.0 reads only its first part. */
export function queryRows(query: string, time: string): Rows {
  return { rows: parenthesize(`SELECT * ${fromQuery(query)}`), time };
}

/** The name of the column of a value that must not be an object. */
export function onlyColumn(columns: readonly Column[], subject: string): string {
  const [first] = columns;
  if (first?.path.length === 0) return first.name;
  const fields = columns.map(({ path }) => show(path.join('.')));
  unsupported(
    subject,
    first ? `it picks an object; pick one of its fields: ${fields.join(', ')}` : 'it picks nothing',
  );
}
