export { toFlinkSql, type FlinkSql, type FlinkSqlOptions } from './to-flink-sql.js';
