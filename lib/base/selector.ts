import { descriptionOf } from './description.js';
import { refuse } from './errors.js';

/** The names of the fields of `T` that hold a `V`. */
export type FieldOf<T, V = unknown> = keyof { [P in keyof T as T[P] extends V ? P : never]: P } &
  keyof T &
  string;

/**
 * Picks a `V` from an event: the name of a field that holds one, or a function.
 *
 * @example
 * const byName: Selector<Bid, number> = 'price';
 * const byFunction: Selector<Bid, number> = (bid) => bid.price * bid.quantity;
 */
export type Selector<T, V = unknown> = FieldOf<T, V> | ((event: T) => V);

/** An event as the engine sees it. */
export type Fields = Readonly<Record<string, unknown>>;

export type Reader = (event: unknown) => unknown;

export function toReader(selector: unknown, subject: string): Reader {
  if (typeof selector === 'function') return selector as Reader;
  if (typeof selector !== 'string') refuse(subject, selector, 'a field name or a function');
  return (event) => (event as Fields)[selector];
}

/** The field that a selector reads by name, also through `numeric`. What any other function reads is unknown. */
export function fieldsOf(selector: unknown): string[] {
  if (typeof selector === 'string') return [selector];
  const description = descriptionOf(selector);
  return description?.name === 'numeric' ? fieldsOf(description.args[0]) : [];
}
