import type { Fields } from '../base/selector.js';
import type { AnyResult } from '../base/window.js';
import { isMatcher, matches } from './matcher.js';

/** A window's result, with the fields that only some operators add. */
export type Result = AnyResult & { rank?: number; partial?: boolean };

export const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

/** By tag rather than by prototype, since some test runners give a test its own `Object`. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const textOf = (value: unknown): string => String(value);

export const isRecord = (value: unknown): value is Fields => tagOf(value) === 'Object';

export const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);

export const isCollection = (value: unknown): value is Iterable<unknown> =>
  tagOf(value) === 'Map' || tagOf(value) === 'Set';

export const isResult = (value: unknown): value is Result =>
  isObject(value) && isObject(value.window) && 'value' in value && 'timing' in value;

/** What an object holds besides its enumerable fields. */
function contentsOf(value: object): unknown {
  const tag = tagOf(value);
  if (tag === 'Date') return (value as Date).getTime();
  if (tag === 'Error') return [(value as Error).name, (value as Error).message];
  if (tag === 'Array') return (value as unknown[]).length;
  if (tag === 'ArrayBuffer') return new Uint8Array(value as ArrayBuffer);
  if (tag === 'Object') return undefined;
  // Temporal's objects, URLs and patterns keep their state hidden, but print it.
  const text = textOf(value);
  // An object that shows nothing of itself, such as a promise, equals only itself.
  return text === `[object ${tag}]` ? Symbol() : text;
}

function haveSameEntries(
  a: Iterable<unknown>,
  b: Iterable<unknown>,
  same: (left: unknown, right: unknown) => boolean,
): boolean {
  const unpaired = [...b];
  for (const entry of a) {
    const index = unpaired.findIndex((other) => same(entry, other));
    if (index < 0) return false;
    unpaired.splice(index, 1);
  }
  return unpaired.length === 0;
}

/**
 * Deep equality, in which NaN equals itself, the order of a `Map` or `Set` does not count, and a matcher
 * decides for itself.
 */
export function equal(a: unknown, b: unknown, path: readonly (readonly [unknown, unknown])[] = []): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (isMatcher(b)) return matches(b, a, equal);
  if (isMatcher(a)) return matches(a, b, equal);
  if (!isObject(a) || !isObject(b) || tagOf(a) !== tagOf(b)) return false;
  if (path.some(([left, right]) => left === a && right === b)) return true;
  const same = (left: unknown, right: unknown): boolean => equal(left, right, [...path, [a, b]]);

  if (isCollection(a) && isCollection(b)) return haveSameEntries(a, b, same);
  const names = Object.keys(a);
  return (
    names.length === Object.keys(b).length &&
    names.every((name) => Object.hasOwn(b, name) && same(a[name], b[name])) &&
    same(contentsOf(a), contentsOf(b))
  );
}
