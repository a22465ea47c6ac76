// A Map compares objects by identity, but two events with the key { shop: 'north', item: 7 } belong in one
// window. So an array, a plain object or a date becomes a Composite, whose path lists its contents:
//
//   ['north', 7]                 [2, 'north', 7]
//   { shop: 'north', item: 7 }   ['["item","shop"]', 7, 'north']

import type { Fields } from './selector.js';

// A registered symbol, so that a checkpoint of the ESM build can restore keys into the CommonJS build.
const COMPOSITE = Symbol.for('rxjs-event-time.composite');

/**
 * A key that compares by its contents. Two are equal when their paths are, and within one table no
 * path is the beginning of another.
 */
export class Composite {
  constructor(
    readonly path: readonly unknown[],
    readonly rebuild: (path: readonly unknown[]) => unknown,
  ) {}

  get [COMPOSITE](): boolean {
    return true;
  }
}

export const isComposite = (id: KeyId): id is Composite =>
  typeof id === 'object' && id !== null && COMPOSITE in id;

/** What tables are indexed by: a {@link Composite}, or any other key as it is. */
export type KeyId = unknown;

export function isPlainObject(value: unknown): value is Fields {
  if (typeof value !== 'object' || !value) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // Not compared with Object.prototype, so that objects from another realm count too.
  return !prototype || !Object.getPrototypeOf(prototype);
}

/** Also true of one from another realm, such as a frame or a test runner's sandbox. */
export const isDate = (value: unknown): value is Date =>
  value instanceof Date || Object.prototype.toString.call(value) === '[object Date]';

const rebuildArray = (path: readonly unknown[]): unknown => path.slice(1);
const rebuildDate = (path: readonly unknown[]): unknown => new Date(path[1] as number);

function fieldsId(fields: Fields): Composite {
  const names = Object.keys(fields).sort();
  const values = names.map((name) => fields[name]);
  return new Composite([JSON.stringify(names), ...values], () => ({ ...fields }));
}

function objectId(key: object): KeyId {
  if (Array.isArray(key)) return new Composite([key.length, ...(key as unknown[])], rebuildArray);
  if (isPlainObject(key)) return fieldsId({ ...key });
  if (isDate(key)) return new Composite([Date, Number(key)], rebuildDate);
  return key;
}

export function toId(key: unknown): KeyId {
  return typeof key === 'object' && key ? objectId(key) : key;
}

/** The key for a result. A composite one is made anew, so that no user can change what a table holds. */
export function toKey(id: KeyId): unknown {
  return isComposite(id) ? id.rebuild(id.path) : id;
}
