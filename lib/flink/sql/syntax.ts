/** The pieces of a `SELECT`. A name from the user reaches a query only through {@link quote}. */

export const quote = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

export const quoteAll = (names: readonly string[]): string => names.map(quote).join(', ');

export const as = (expression: string, name: string): string =>
  expression === quote(name) ? expression : `${expression} AS ${quote(name)}`;

/**
 * A time as a plain instant. Flink gives window bounds as readings of the session's clock, which for most zones is
 * not the zone asked for. It also refuses to write a row that has two event-time columns.
 */
export const instant = (time: string): string => `CAST(${time} AS TIMESTAMP_LTZ(3))`;

// No name holds a line break, so this cannot reach inside one.
export const indent = (text: string): string => `  ${text.replaceAll('\n', '\n  ')}`;

export const parenthesize = (text: string): string => `(\n${indent(text)}\n)`;

export const select = (columns: readonly string[], ...clauses: string[]): string =>
  ['SELECT', indent(columns.join(',\n')), ...clauses].join('\n');

export const fromQuery = (query: string): string => `FROM ${parenthesize(query)}`;

export const unionAll = (queries: readonly string[]): string => queries.join('\nUNION ALL\n');

/** A `WHERE` or `HAVING` clause for {@link select}, or none if there are no conditions. */
export const clauseOf = (keyword: 'WHERE' | 'HAVING', conditions: readonly string[]): string[] =>
  conditions.length ? [`${keyword} ${conditions.join(' AND ')}`] : [];

/** The inside of an `OVER (...)`, from quoted columns and sort keys. */
export function overWindow(partition: readonly string[], order: readonly string[], frame?: string): string {
  const lines = [`ORDER BY ${order.join(', ')}`];
  if (partition.length) lines.unshift(`PARTITION BY ${partition.join(', ')}`);
  if (frame) lines.push(frame);
  return parenthesize(lines.join('\n'));
}

/** A NULL of the expression's type. Flink refuses a NULL without a type, and only the table knows a field's. */
export const nullLike = (expression: string): string => `CASE WHEN FALSE THEN ${expression} END`;
