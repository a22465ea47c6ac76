import { Composite, toKey, type KeyId } from '../base/key-id.js';
import type { Query } from '../windows/store.js';
import type { JoinKeys } from './join-keys.js';
import { hasRequiredSides, type PairAccumulator } from './pair-fold.js';
import type { JoinType, SideEvent } from './side.js';

const RIGHT_ONLY = Symbol.for('rxjs-event-time.right-only');

/** A missing key matches nothing. So the right events that have one form a group apart from the left ones. */
export function rightOnlyId(id: KeyId): KeyId {
  const path = id instanceof Composite ? id.path : [id];
  return new Composite([RIGHT_ONLY, ...path], () => toKey(id));
}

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
    keying: { readers: [readKey], idOf: query.keying.idOf },
    having: (accumulator) => hasRequiredSides(type, accumulator as PairAccumulator),
  };
}
