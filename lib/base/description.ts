/**
 * The call that made a built-in operator, aggregator or selector. The value itself is only closures, so
 * `toFlinkSql`, checkpoints and the engine read this to learn what it is:
 *
 *     descriptionOf(agg.sum('price')); // { name: 'sum', args: ['price'] }
 */
export interface Description {
  readonly name: string;
  readonly args: readonly unknown[];
}

// A registered symbol, so that the ESM and the CommonJS build read each other's values.
const DESCRIPTION = Symbol.for('rxjs-event-time');

export function described<V extends object>(value: V, name: string, ...args: unknown[]): V {
  // Not enumerable: a copy made with a spread may behave differently, and must not pass for the original.
  return Object.defineProperty(value, DESCRIPTION, { value: { name, args } });
}

export function descriptionOf(value: unknown): Description | undefined {
  return (value as { [DESCRIPTION]?: Description } | null | undefined)?.[DESCRIPTION];
}
