// A missing key matches nothing. So in a window join, the right events whose key is `null` must not share a
// group with the left events whose key is `null`. They get an id of their own, which results still show as `null`.

import { Composite, isComposite, toKey, type KeyId } from '../base/key-id.js';

const RIGHT_ONLY = /* @__PURE__ */ Symbol.for('rxjs-event-time.right-only');

export function rightOnlyId(id: KeyId): KeyId {
  const path = isComposite(id) ? id.path : [id];
  return new Composite([RIGHT_ONLY, ...path], () => toKey(id));
}

export const isRightOnly = (id: KeyId): boolean => isComposite(id) && id.path[0] === RIGHT_ONLY;
