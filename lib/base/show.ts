// A message has to show a value as what it is. `JSON.stringify` does not: it prints a date library's
// object as a perfectly good string and NaN as null, and throws on a bigint. Here plain data still looks
// like JSON, and everything else says what it is:
//
//   { id: 5n, price: new Decimal(2), tax: NaN }  →  {"id":5n,"price":an instance of Decimal,"tax":NaN}

import { isDate, isPlainObject } from './key-id.js';

const MOST_CHARACTERS = 60;

/** A tag comes first, as it survives minifying and a class's name may not. */
function classOf(instance: object): string {
  const { [Symbol.toStringTag]: tag, constructor } = instance as Record<PropertyKey, unknown>;
  if (typeof tag === 'string') return tag;
  const name = typeof constructor === 'function' ? constructor.name : '';
  return name === '' ? 'a class with no name' : name;
}

function showDate(date: Date): string {
  return Number.isNaN(date.getTime()) ? 'Invalid Date' : `Date(${date.toISOString()})`;
}

/** The text of a value in pieces, so that the reader can stop early in one that is huge or circular. */
function* piecesOf(value: unknown): Generator<string> {
  if (typeof value === 'string') {
    yield JSON.stringify(value.slice(0, MOST_CHARACTERS));
  } else if (typeof value === 'bigint') {
    yield `${String(value)}n`;
  } else if (typeof value !== 'object' || value === null) {
    yield String(value);
  } else if (Array.isArray(value)) {
    yield '[';
    for (const [index, item] of value.entries()) {
      if (index > 0) yield ',';
      yield* piecesOf(item);
    }
    yield ']';
  } else if (isPlainObject(value)) {
    yield '{';
    for (const [index, name] of Object.keys(value).entries()) {
      if (index > 0) yield ',';
      yield `${JSON.stringify(name)}:`;
      yield* piecesOf(value[name]);
    }
    yield '}';
  } else {
    yield isDate(value) ? showDate(value) : `an instance of ${classOf(value)}`;
  }
}

/** A short rendering of any value for a message. It never throws. */
export function show(value: unknown): string {
  let text = '';
  try {
    for (const piece of piecesOf(value)) {
      text += piece;
      if (text.length > MOST_CHARACTERS) return `${text.slice(0, MOST_CHARACTERS)}…`;
    }
    return text;
  } catch {
    // A getter or a proxy threw, and the value's type will have to do.
    return typeof value;
  }
}
