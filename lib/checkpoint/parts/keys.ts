import { isPlainObject, toKey, type KeyId } from '../../base/key-id.js';
import { KeyMap, type Keyed } from '../../base/key-map.js';
import type { Keying } from '../../base/keying.js';
import { isRightOnly, rightOnlyId } from '../../joins/right-only-key.js';
import { ensure, type Shape } from '../shapes.js';

/** A window join keeps the right events with a missing key apart from the left ones. Their key lies in this field. */
const RIGHT_ONLY = 'rxjs-event-time.rightOnly';

/** A window's key, as results show it. */
export const saveKey = (id: KeyId): unknown => (isRightOnly(id) ? { [RIGHT_ONLY]: toKey(id) } : toKey(id));

/** Reads what `saveKey` wrote, and gives its id. */
export const keyShape =
  (keying: Keying): Shape<KeyId> =>
  (stored) =>
    isPlainObject(stored) && RIGHT_ONLY in stored
      ? rightOnlyId(keying.idOf(stored[RIGHT_ONLY]))
      : keying.idOf(stored);

export function ensureDistinctKeys(entries: readonly Keyed[]): void {
  const seen = new KeyMap<Keyed>();
  for (const entry of entries) {
    ensure(!seen.get(entry.id), 'has one key twice');
    seen.add(entry);
  }
}
