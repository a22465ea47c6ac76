/**
 * An app may load the ESM and the CommonJS build at once, one for its own code and one for a dependency.
 * Operators of both have to meet in the same state, so it is kept on the global object, under a registered
 * symbol. It is made at its first use, which keeps modules free of side effects.
 *
 * `name` must change whenever the shape of the state does.
 */
export function globalState<S extends object>(name: string, create: () => S): () => S {
  let state: S | undefined;
  const find = (): S => {
    const registry = globalThis as unknown as Record<symbol, S | undefined>;
    return (registry[Symbol.for(`rxjs-event-time/${name}`)] ??= create());
  };
  return () => (state ??= find());
}
