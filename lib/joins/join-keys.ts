import { Composite, type KeyId } from '../base/key-id.js';
import { toKeying } from '../base/keying.js';
import type { Options } from '../base/options.js';
import type { Reader } from '../base/selector.js';
import type { BySide } from './side.js';

/** The `key` options of both sides, ready to run. Events that belong together get equal ids. */
export interface JoinKeys extends BySide<Reader> {
  /** False for a key that is missing, in whole or in part. As in SQL, it equals nothing, not even itself. */
  readonly canMatch: (id: KeyId) => boolean;
  /** The id of a key as a result shows it. */
  readonly idOf: (key: unknown) => KeyId;
}

const isPresent = (value: unknown): boolean => value !== undefined && value !== null;

function readerOf(side: Options): Reader {
  const { key } = side.values;
  const isGroupingSets = typeof key === 'object' && !Array.isArray(key);
  if (isGroupingSets) side.refuse('key', 'a field name, a function or a list of fields');
  return side.required('key', toKeying).readers[0] as Reader;
}

export function readJoinKeys(sides: BySide<Options>): JoinKeys {
  const left = readerOf(sides.left);
  const right = readerOf(sides.right);
  const { idOf } = sides.left.required('key', toKeying);
  const leftKey = sides.left.values.key;
  const rightKey = sides.right.values.key;

  if (leftKey === undefined && rightKey === undefined) return { left, right, idOf, canMatch: () => true };
  if (!Array.isArray(leftKey) && !Array.isArray(rightKey)) return { left, right, idOf, canMatch: isPresent };
  if (!Array.isArray(leftKey) || !Array.isArray(rightKey) || leftKey.length !== rightKey.length) {
    sides.right.fail('key', 'and left.key must be lists of equally many fields, or neither may be a list');
  }
  // Lists match field by field, whatever the fields are called. A result's key has the left side's names.
  const { rebuild } = left({}) as Composite;
  return {
    left,
    right: (event) => new Composite((right(event) as Composite).path, rebuild),
    idOf,
    canMatch: (id) => (id as Composite).path.every(isPresent),
  };
}
