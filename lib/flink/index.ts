export type { FlinkSql, FlinkSqlOptions } from './flink-sql.js';
export { toFlinkSql } from './to-flink-sql.js';
