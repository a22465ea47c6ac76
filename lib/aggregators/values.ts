import { refuse } from '../base/errors.js';
import { toReader, type Fields, type Reader, type Selector } from '../base/selector.js';

/**
 * `NoInfer` makes `T` come from the stream, so that a wrong field name does not compile. Outside `pipe()`
 * there is no stream to check a name against.
 */
export type ValueSelector<T, V = unknown> = Selector<NoInfer<T>, V> | (unknown extends T ? string : never);

export type NumberSelector<T> = ValueSelector<T, number | null | undefined>;

/** The type that the selector `S` picks from a `T`, less the nulls that are skipped. */
export type Picked<T, S> = NonNullable<
  S extends keyof T ? T[S] : S extends (event: T) => infer V ? V : unknown
>;

export const isMissing = (value: unknown): value is null | undefined => value === undefined || value === null;

/** Reads a selected value, or the event itself without a selector. */
export function valueReader(name: string, of: unknown): Reader {
  return of === undefined ? (event) => event : toReader(of, `agg.${name}: the selector`);
}

/** Reads a number. `null` and `undefined` read as NaN, to be skipped; any other non-number throws. */
export function numberReader(name: string, of: unknown): (event: unknown) => number {
  const read = toReader(of, `agg.${name}: the selector`);
  const subject = `agg.${name}: ${typeof of === 'string' ? of : 'the selected value'}`;
  const unusual = (value: unknown): number =>
    isMissing(value)
      ? NaN
      : refuse(
          subject,
          value,
          'a number, null or undefined; convert it in a selector function',
          'INVALID_VALUE',
        );
  // Short enough for V8 to inline, which spares the number an allocation. A field is read here, as the
  // read in `toReader` sees the field names of every other option too.
  return (event) => {
    const value = typeof of === 'string' ? (event as Fields)[of] : read(event);
    return typeof value === 'number' && value === value ? value : unusual(value);
  };
}
