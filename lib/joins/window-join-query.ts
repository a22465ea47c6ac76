import type { KeyId } from '../base/key-id.js';
import type { Query } from '../windows/store.js';
import type { JoinKeys } from './join-keys.js';
import { hasRequiredSides, type PairAccumulator } from './pair-fold.js';
import { rightOnlyId } from './right-only-key.js';
import type { JoinType, SideEvent } from './side.js';

/** Amends a window's query: each side reads its own key, and `type` says which windows give a result. */
export function joinQuery(query: Query, keys: JoinKeys, type: JoinType): Query {
  const readKey = (input: unknown): KeyId => {
    const { side, event } = input as SideEvent;
    if (side === 'left') return keys.left(event);
    const id = keys.right(event);
    return keys.canMatch(id) ? id : rightOnlyId(id);
  };
  return {
    ...query,
    keying: { ...query.keying, readers: [readKey] },
    having: (accumulator) => hasRequiredSides(type, accumulator as PairAccumulator),
  };
}
