/**
 * Where the events are on Flink, and which of their fields to return.
 *
 * @example
 * const inCurrentDatabase: FlinkSqlOptions = { table: 'bids' };
 * const elsewhere: FlinkSqlOptions = { table: ['warehouse', 'auctions', 'bids'] };
 * const joined: FlinkSqlOptions = { table: 'orders', fields: ['id'], right: { table: 'payments', fields: ['amount'] } };
 */
export interface FlinkSqlOptions {
  /** The table's name, dots and all; or its catalog, database and name, of which the first may be left out. */
  table: string | readonly string[];
  /** The fields to return where results hold events: of `intervalJoin`, `asOfJoin`, `rolling` and a window's best. */
  fields?: readonly string[];
  /** A join's other table. It may be the same one. */
  right?: Pick<FlinkSqlOptions, 'table' | 'fields'>;
}

/**
 * A query for Flink, and what it needs. The results are the operator's only with all of these.
 *
 * @example
 * const { query, watermark, settings }: FlinkSql = toFlinkSql({ table: 'bids' }, totals);
 * const createTable = `CREATE TABLE bids (bidtime TIMESTAMP_LTZ(3), price DOUBLE, ${watermark}) WITH (...)`;
 */
export interface FlinkSql {
  /**
   * A `SELECT` whose rows are final. Its columns are:
   *
   * - for a window: `window_start` and `window_end` (as `TIMESTAMP_LTZ(3)`), the key's fields, one column per
   *   aggregate (`value` for a lone one) and, with `windowTopN`, `rank`;
   * - for a window's best events: the window, the key, the `fields` and `rank`;
   * - for `windowJoin`: the window, the key, then `left_…` and `right_…` for each aggregate;
   * - for `intervalJoin` and `asOfJoin`: `left_…` and `right_…` for each of the `fields`;
   * - for `rolling`: the `fields`, then the aggregates.
   */
  query: string;
  /**
   * The `WATERMARK FOR ...` clause for the table, whose time column must be a `TIMESTAMP_LTZ(3)`. With `timeUnit`
   * it may be a number or text instead, and a computed column that converts it comes before the clause.
   */
  watermark: string;
  /** The same for the right table. Only a join has it. */
  rightWatermark?: string;
  /** Options to `SET` before the query. */
  settings: Record<string, string>;
}
