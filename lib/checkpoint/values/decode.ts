import { show } from '../../base/errors.js';
import { DataError } from '../data-error.js';
import { isTypedArrayName, MARK, TYPED_ARRAYS, type Json } from './json.js';

const CONSTANTS = new Map<string, unknown>([
  ['$undefined', undefined],
  ['$NaN', NaN],
  ['$Infinity', Infinity],
  ['$-Infinity', -Infinity],
  ['$-0', -0],
]);

const BIGINT = /^\$(-?\d+)n$/;

function unreadable(json: unknown): never {
  throw new DataError(`holds ${show(json)}, which stands for no value`);
}

function decodeString(text: string): unknown {
  if (!text.startsWith(MARK)) return text;
  if (text.startsWith(MARK, 1)) return text.slice(1);
  if (CONSTANTS.has(text)) return CONSTANTS.get(text);
  return BigInt(BIGINT.exec(text)?.[1] ?? unreadable(text));
}

/** An item of a date or a typed array. */
function decodeNumeric(json: Json | undefined, type: 'number' | 'bigint'): unknown {
  const value = typeof json === 'string' ? decodeString(json) : json;
  return typeof value === type ? value : unreadable(json);
}

function decodeTypedArray(name: keyof typeof TYPED_ARRAYS, items: Json[]): object {
  const type = name.startsWith('Big') ? 'bigint' : 'number';
  const TypedArray = TYPED_ARRAYS[name] as new (items: unknown[]) => object;
  return new TypedArray(items.map((item) => decodeNumeric(item, type)));
}

class Decoder {
  /** In the encoder's order. Each is listed before its contents are read, which may refer back to it. */
  readonly #objects: object[] = [];

  decode(json: Json): unknown {
    if (typeof json === 'string') return decodeString(json);
    if (typeof json !== 'object' || json === null) return json;
    return Array.isArray(json) ? this.#list(json) : this.#fields(json);
  }

  #remember<O extends object>(object: O): O {
    this.#objects.push(object);
    return object;
  }

  #fields(json: Record<string, Json>): object {
    // A spread makes each field an own one, so that assigning to it sets no prototype even for `__proto__`.
    const object = this.#remember<Record<string, unknown>>({ ...json });
    for (const name of Object.keys(json)) object[name] = this.decode(json[name] as Json);
    return object;
  }

  /** A JSON array is an array, unless its first item is the mark of something else. */
  #list(json: Json[]): object {
    const mark = json[0];
    if (typeof mark !== 'string' || !mark.startsWith(MARK)) return this.#array(json);
    const name = mark.slice(1);
    if (isTypedArrayName(name)) return this.#remember(decodeTypedArray(name, json.slice(1)));
    switch (name) {
      case 'ref':
        return this.#objects[decodeNumeric(json[1], 'number') as number] ?? unreadable(json);
      case 'Date':
        return this.#remember(new Date(decodeNumeric(json[1], 'number') as number));
      case 'Set':
        return this.#set(json);
      case 'Map':
        return this.#map(json);
      case 'Dictionary':
        return this.#dictionary(json);
      default:
        return this.#array(json);
    }
  }

  #array(json: Json[]): object {
    const array = this.#remember<unknown[]>([]);
    for (const item of json) {
      if (item === '$hole') array.length++;
      else array.push(this.decode(item));
    }
    return array;
  }

  #set(json: Json[]): object {
    const set = this.#remember(new Set());
    for (const item of json.slice(1)) set.add(this.decode(item));
    return set;
  }

  #map(json: Json[]): object {
    const map = this.#remember(new Map());
    for (const [key, value] of this.#pairs(json)) map.set(key, value);
    return map;
  }

  #dictionary(json: Json[]): object {
    const dictionary = this.#remember(Object.create(null) as Record<string, unknown>);
    for (const [name, value] of this.#pairs(json)) {
      dictionary[typeof name === 'string' ? name : unreadable(json)] = value;
    }
    return dictionary;
  }

  *#pairs(json: Json[]): Iterable<[unknown, unknown]> {
    if (json.length % 2 === 0) unreadable(json);
    for (let index = 1; index < json.length; index += 2) {
      yield [this.decode(json[index] as Json), this.decode(json[index + 1] as Json)];
    }
  }
}

/** Makes a new copy of the value that `json` stands for. It builds only data, and calls nothing that the text names. */
export const decode = (json: Json): unknown => new Decoder().decode(json);
