import { refuse } from '../base/errors.js';
import { isPlainObject } from '../base/key-id.js';
import { hasMethod } from '../base/options.js';

/**
 * Folds a window's events of type `T` into a result `R`, through an accumulator `A`.
 *
 * @example
 * const product: Aggregator<{ factor: number }, number, number> = {
 *   create: () => 1,
 *   add: (product, event) => product * event.factor,
 *   merge: (into, later) => into * later,
 *   result: (product) => product,
 * };
 */
export interface Aggregator<T, R, A = unknown> {
  create(): A;
  /** May change and return the accumulator. */
  add(accumulator: A, event: T, time: number): A;
  /** May change `into`; never changes or keeps `later`. Without it every operator works, only slower. */
  merge?(into: A, later: A): A;
  /** Shares nothing mutable with the accumulator. */
  result(accumulator: A): R;
}

/** An aggregator as the engine sees it. */
export interface Fold<A = unknown> extends Aggregator<unknown, unknown, A> {
  /** How many events or values an accumulator keeps, for `limits.events`. */
  heldEvents?(accumulator: A): number;
  /** Set if `merge` copies what `later` keeps, and may as well be given the earlier one there. */
  readonly copies?: true;
}

export type MergingFold<A = unknown> = Fold<A> & Required<Pick<Fold<A>, 'merge'>>;

export const canMerge = (fold: Fold): fold is MergingFold => fold.merge !== undefined;

const isAggregator = (value: unknown): boolean =>
  ['create', 'add', 'result'].every((method) => hasMethod(value, method));

/** Runs an object of aggregators side by side. */
function combine(names: readonly string[], parts: readonly Fold[]): Fold<unknown[]> {
  const combined: Fold<unknown[]> = {
    create: () => parts.map((part) => part.create()),
    add(accumulators, event, time) {
      for (let index = 0; index < parts.length; index++) {
        accumulators[index] = (parts[index] as Fold).add(accumulators[index], event, time);
      }
      return accumulators;
    },
    result: (accumulators) =>
      Object.fromEntries(
        parts.map((part, index) => [names[index] as string, part.result(accumulators[index])]),
      ),
    heldEvents: (accumulators) =>
      Math.max(...parts.map((part, index) => part.heldEvents?.(accumulators[index]) ?? 0)),
  };
  if (parts.every(canMerge)) {
    combined.merge = (into, later) => parts.map((part, index) => part.merge(into[index], later[index]));
  }
  return combined;
}

export function checkAggregator(value: unknown, subject: string): Fold {
  return isAggregator(value)
    ? (value as Fold)
    : refuse(subject, value, "an aggregator such as agg.sum('price')");
}

/** The `aggregate` option: an aggregator, or an object of them. */
export function toFold(value: unknown, subject: string): Fold {
  const isRecord = isPlainObject(value) && typeof value.add !== 'function' && Object.keys(value).length > 0;
  if (!isRecord) return checkAggregator(value, subject);
  const names = Object.keys(value);
  return combine(
    names,
    names.map((name) => checkAggregator(value[name], `${subject}.${name}`)),
  );
}
