// JSON loses much of what events and accumulators hold, so a snapshot marks those values with a `$`:
//
//   { low: -Infinity, id: 7n, seen: new Set(['a']), price: '$5' }
//   { "low": "$-Infinity", "id": "$7n", "seen": ["$Set", "a"], "price": "$$5" }
//
// docs/checkpoint-format.md lists the marks. They are part of the stored format, and never change.

export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

/** How deep the arrays and objects of one encoded value may nest. It keeps every walk within the stack. */
export const MAX_DEPTH = 500;

export const MARK = '$';

export const TYPED_ARRAYS = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

export const isTypedArrayName = (name: string): name is keyof typeof TYPED_ARRAYS =>
  Object.hasOwn(TYPED_ARRAYS, name);

export function isNestedWithin(json: unknown, depth: number): boolean {
  if (typeof json !== 'object' || json === null) return true;
  if (depth === 0) return false;
  const children: unknown[] = Array.isArray(json) ? json : Object.values(json);
  return children.every((child) => isNestedWithin(child, depth - 1));
}
