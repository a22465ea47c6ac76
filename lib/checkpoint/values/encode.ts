import { isPlainObject } from '../../base/key-id.js';
import type { Fields } from '../../base/selector.js';
import { DataError, under } from '../data-error.js';
import { isTypedArrayName, MARK, MAX_DEPTH, type Json } from './json.js';

const CONTAINERS = new Set(['Array', 'Date', 'Map', 'Set']);

function encodeNumber(value: number): Json {
  if (Object.is(value, -0)) return '$-0';
  return Number.isFinite(value) ? value : `$${value}`;
}

/** By name, not by `instanceof`: a subclass must not pass, and a `Map` of a test runner's sandbox must. */
function classOf(value: object): string {
  const { constructor } = Object.getPrototypeOf(value) as { constructor?: { name?: string } };
  return constructor?.name ?? '';
}

const builtInTagOf = (value: object): string =>
  Object.prototype.toString.call(value).slice('[object '.length, -1);

function ensureNoSymbols(object: object): void {
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbol)) {
      throw new DataError(`has a field named by ${symbol.toString()}`);
    }
  }
}

/** Only the contents of an array, a date or a collection are written, so a field that was added to one would be lost. */
function ensureOnlyItems(value: object): void {
  const items = Array.isArray(value) || ArrayBuffer.isView(value) ? (value as unknown[]) : [];
  // Holes are skipped by both counts. Listing the names instead would make a string of every index.
  const present = items.reduce((count: number) => count + 1, 0);
  if (Object.values(value).length === present) return;
  const name = Object.keys(value)[present] as string;
  throw new DataError(`is a field on an instance of ${classOf(value)}`).under(name);
}

class Encoder {
  /** The objects met so far, numbered in that order. One that is met again is written as its number. */
  readonly #numbers = new Map<object, number>();

  encode(value: unknown, depth: number): Json {
    switch (typeof value) {
      case 'number':
        return encodeNumber(value);
      case 'string':
        return value.startsWith(MARK) ? MARK + value : value;
      case 'boolean':
        return value;
      case 'undefined':
        return '$undefined';
      case 'bigint':
        return `$${value.toString()}n`;
      case 'object':
        return value === null ? null : this.#object(value, depth + 1);
      default:
        throw new DataError(`is a ${typeof value}`);
    }
  }

  #object(value: object, depth: number): Json {
    if (depth > MAX_DEPTH) throw new DataError(`is nested more than ${MAX_DEPTH} deep`);
    const number = this.#numbers.get(value);
    if (number !== undefined) return ['$ref', number];
    this.#numbers.set(value, this.#numbers.size);

    if (isPlainObject(value)) {
      ensureNoSymbols(value);
      const hasPrototype = Object.getPrototypeOf(value) !== null;
      return hasPrototype
        ? this.#fields(value, depth)
        : this.#pairs('$Dictionary', Object.entries(value), depth);
    }
    const name = classOf(value);
    const isPlainBuiltIn = name === builtInTagOf(value) && (CONTAINERS.has(name) || isTypedArrayName(name));
    if (!isPlainBuiltIn) throw new DataError(`is an instance of ${name || 'a class'}`);
    ensureOnlyItems(value);
    if (name === 'Array') return this.#items([], value as unknown[], depth);
    if (name === 'Date') return ['$Date', encodeNumber((value as Date).getTime())];
    if (name === 'Map') return this.#pairs('$Map', value as Map<unknown, unknown>, depth);
    return this.#items([MARK + name], [...(value as Iterable<unknown>)], depth);
  }

  #child(step: string | number, value: unknown, depth: number): Json {
    try {
      return this.encode(value, depth);
    } catch (error) {
      throw under(step, error);
    }
  }

  #items(encoded: Json[], items: readonly unknown[], depth: number): Json {
    for (let index = 0; index < items.length; index++) {
      encoded.push(index in items ? this.#child(index, items[index], depth) : '$hole');
    }
    return encoded;
  }

  #pairs(mark: string, pairs: Iterable<[unknown, unknown]>, depth: number): Json {
    const encoded: Json[] = [mark];
    let index = 0;
    for (const [key, value] of pairs) {
      const step = typeof key === 'string' ? key : index;
      encoded.push(this.#child(step, key, depth), this.#child(step, value, depth));
      index++;
    }
    return encoded;
  }

  #fields(object: Fields, depth: number): Json {
    // A spread makes each field an own one, so that assigning to it sets no prototype even for `__proto__`.
    const encoded: Record<string, unknown> = { ...object };
    for (const name of Object.keys(encoded)) encoded[name] = this.#child(name, encoded[name], depth);
    return encoded as Json;
  }
}

/** Copies a value into JSON's terms. Throws a `DataError` for anything that would not come back as it is. */
export const encode = (value: unknown): Json => new Encoder().encode(value, 0);
