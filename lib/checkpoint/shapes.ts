// A checksum shows that a text was not damaged, but not that this library wrote it. So stored data is
// `unknown` until a shape has checked it:
//
//   const span = fields({ start: time, end: time, keys: listOf(anything) });
//   const { start, end, keys } = span(stored); // or a DataError: "end should be a time, but is "x""
import { show } from '../base/errors.js';
import { isPlainObject } from '../base/key-id.js';
import { isInRange } from '../time/timestamp.js';
import { DataError, under } from './data-error.js';

/** Gives stored data its type, or throws a `DataError`. */
export type Shape<T> = (stored: unknown) => T;

/** For what no shape can say, such as that two lists have one length. `problem` follows the value's path. */
export function ensure(condition: boolean, problem: string): asserts condition {
  if (!condition) throw new DataError(problem);
}

export function shape<T>(expected: string, test: (stored: unknown) => boolean): Shape<T> {
  return (stored) => {
    if (!test(stored)) throw new DataError(`should be ${expected}, but is ${show(stored)}`);
    return stored as T;
  };
}

/** A user's own value: an event, a key, a state. */
export const anything: Shape<unknown> = (stored) => stored;

export const text = shape<string>('a string', (stored) => typeof stored === 'string');

export const flag = shape<boolean>('true or false', (stored) => typeof stored === 'boolean');

/** Any number, `NaN` and the infinities too. */
export const number = shape<number>('a number', (stored) => typeof stored === 'number');

export const count = shape<number>(
  'a whole number, 0 or more',
  (stored) => Number.isSafeInteger(stored) && (stored as number) >= 0,
);

/** A timer or a window's bound, which may be infinite. */
export const time = shape<number>('a time', (stored) => typeof stored === 'number' && !Number.isNaN(stored));

/** Time is either over, or at a point where it can still be counted on in whole milliseconds. */
export const watermarkTime = shape<number>(
  'a watermark',
  (stored) => typeof stored === 'number' && (stored <= Number.MAX_SAFE_INTEGER || stored === Infinity),
);

/** The time of an event. */
export const timestamp = shape<number>(
  'a timestamp',
  (stored) => typeof stored === 'number' && isInRange(stored),
);

export const oneOf = <const C>(...choices: C[]): Shape<C> =>
  shape(`one of ${choices.join(', ')}`, (stored) => choices.includes(stored as C));

export const optional =
  <T>(present: Shape<T>): Shape<T | undefined> =>
  (stored) =>
    stored === undefined ? undefined : present(stored);

/** Checks what lies under a field or an index, so that an error has it in its path. */
export function at<T>(step: string | number, stored: unknown, check: Shape<T>): T {
  try {
    return check(stored);
  } catch (error) {
    throw under(step, error);
  }
}

const list = shape<unknown[]>('a list', Array.isArray);

/** Gives a new array. */
export const listOf =
  <T>(item: Shape<T>): Shape<T[]> =>
  (stored) =>
    [...list(stored)].map((each, index) => at(index, each, item));

export const record = shape<Record<string, unknown>>('an object', isPlainObject);

/** Gives a new object with just these fields. One that is absent is checked as `undefined`. */
export function fields<T extends object>(shapes: { [Name in keyof T]: Shape<T[Name]> }): Shape<T> {
  const entries = Object.entries<Shape<unknown>>(shapes);
  return (stored) => {
    const object = record(stored);
    const checked: Record<string, unknown> = {};
    for (const [name, check] of entries) checked[name] = at(name, object[name], check);
    return checked as T;
  };
}

/** Leaves out the fields that are `undefined`, which `fields` reads the same and which would only take room. */
export function compact(object: Record<string, unknown>): Record<string, unknown> {
  const kept: Record<string, unknown> = {};
  for (const name in object) if (object[name] !== undefined) kept[name] = object[name];
  return kept;
}
