// Hashes a value by its contents, so that values which are equal as keys have one hash.
// Snapshots hold these hashes, so no release may change them.

import { isDate, isPlainObject } from '../../base/key-id.js';
import { refuseValue } from '../refusal.js';
import { packHash } from './hyper-log-log.js';

const HASHABLE = 'a string, number, bigint, boolean or date, or a flat array or plain object of them';

/** A text that is equal for equal values alone. What compares by identity has none, and is refused. */
function scalarText(value: unknown, subject: string): string {
  if (isDate(value)) return `date ${value.getTime()}`;
  const hasIdentity = typeof value === 'symbol' || Object(value) === value;
  return hasIdentity ? refuseValue(subject, value, HASHABLE) : `${typeof value} ${String(value)}`;
}

function textOf(value: unknown, subject: string): string {
  if (Array.isArray(value)) return JSON.stringify(Array.from(value, (item) => scalarText(item, subject)));
  if (!isPlainObject(value)) return scalarText(value, subject);
  const names = Object.keys(value).sort();
  return `object ${JSON.stringify(names.map((name) => [name, scalarText(value[name], subject)]))}`;
}

/** Spreads a word's low bits upwards by multiplying, and its high bits downwards by shifting. */
function mix(word: number, multiplier: number): number {
  const product = Math.imul(word, multiplier);
  return product ^ (product >>> 15);
}

const finish = (word: number): number => mix(mix(word, 0x85ebca6b), 0xc2b2ae35);

function hashText(text: string, seed: number): number {
  let left = 0x243f6a88 ^ seed;
  let right = 0x13198a2e ^ seed;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    left = mix(left ^ code, 0x9e3779b1);
    right = mix(right ^ code, 0x27d4eb2f);
  }
  return packHash(finish(left + finish(right)), finish(right));
}

/** A string is hashed as it is, under a seed of its own that keeps it apart from the text of another value. */
export const hashOf = (value: unknown, subject: string): number =>
  typeof value === 'string' ? hashText(value, 0) : hashText(textOf(value, subject), 0x5bd1e995);
