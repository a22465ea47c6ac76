import type { OperatorFunction } from 'rxjs';
import type { WindowResult } from '../base/window.js';
import type { FlinkSql, FlinkSqlOptions } from './flink-sql.js';
import { optionsOf } from './operator-options.js';
import { Table } from './table.js';
import { translate } from './translate.js';
import { followerSubject } from './windows/followers.js';

/** An operator written in the call has no stream to take its event type from, so this lets it name any field. */
type AnyEvent = Record<string, never>;

/** The operators behind a window. As in `pipe`, each takes its input type from the one before it. */
type Followers<A, B, C, D> = [
  second?: OperatorFunction<A, B>,
  third?: OperatorFunction<B, C>,
  fourth?: OperatorFunction<C, D>,
  ...further: OperatorFunction<never, unknown>[],
];

/**
 * Translates `tumblingEventTime`, `hop`, `cumulate`, `session` or `windowJoin` into the Flink SQL that gives the same
 * final results. Outer windows on `windowTime`, and then a `windowTopN`, may follow as further arguments. Selectors
 * must be field names and aggregators built in. Whatever would give other results throws an `EventTimeError` with
 * the code `'UNSUPPORTED_IN_FLINK'`, which names the option.
 *
 * @example
 * const { query, watermark, settings } = toFlinkSql(
 *   { table: 'bids' },
 *   tumblingEventTime({ size: '10m', time: 'bidtime', key: 'supplier', aggregate: agg.sum('price') }),
 *   windowTopN({ n: 3 }),
 * );
 */
export function toFlinkSql<K, V, B = unknown, C = unknown, D = unknown>(
  options: FlinkSqlOptions,
  windowOperator: OperatorFunction<AnyEvent, WindowResult<K, V>>,
  ...followers: Followers<WindowResult<K, V>, B, C, D>
): FlinkSql;
/**
 * Translates a window operator that is typed for your events, such as the one that your application pipes.
 *
 * @example
 * const totals: OperatorFunction<Bid, WindowResult<string, number>> = tumblingEventTime({
 *   size: '10m',
 *   time: 'bidtime',
 *   key: 'supplier',
 *   aggregate: agg.sum('price'),
 * });
 * const { query, watermark, settings } = toFlinkSql({ table: 'bids' }, totals);
 */
export function toFlinkSql<T, K, V, B = unknown, C = unknown, D = unknown>(
  options: FlinkSqlOptions,
  windowOperator: OperatorFunction<T, WindowResult<K, V>>,
  ...followers: Followers<WindowResult<K, V>, B, C, D>
): FlinkSql;
/**
 * Translates `rolling`, `intervalJoin` or `asOfJoin`. Their results hold events, so each table lists the `fields`
 * to return.
 *
 * @example
 * const { query, watermark, settings } = toFlinkSql(
 *   { table: 'readings', fields: ['sensor', 'takenAt'] },
 *   rolling({ range: '5m', time: 'takenAt', key: 'sensor', aggregate: { mean: agg.mean('celsius') } }),
 * );
 */
export function toFlinkSql(options: FlinkSqlOptions, operator: OperatorFunction<AnyEvent, unknown>): FlinkSql;
/**
 * Translates one of those three that is typed for your events.
 *
 * @example
 * const { query, watermark, rightWatermark, settings } = toFlinkSql(
 *   { table: 'orders', fields: ['id'], right: { table: 'payments', fields: ['amount'] } },
 *   withPayments,
 * );
 */
export function toFlinkSql<T, R>(options: FlinkSqlOptions, operator: OperatorFunction<T, R>): FlinkSql;
export function toFlinkSql(options: FlinkSqlOptions, operator: unknown, ...followers: unknown[]): FlinkSql {
  const table = Table.read(options);
  const first = optionsOf(
    operator,
    'toFlinkSql: windowOperator',
    'one operator of this library, as hop returns',
  );
  const behind = followers
    .filter((follower) => follower !== undefined)
    .map((follower, index) =>
      optionsOf(follower, followerSubject(index), 'what windowTopN or a window operator returns'),
    );

  const sql = translate(first, table, behind);
  table.checkAllRead();
  return sql;
}
