import type { KeyId } from '../../base/key-id.js';
import { KeyMap, type Keyed } from '../../base/key-map.js';
import type { Keying } from '../../base/keying.js';
import { ensure, type Shape } from '../shapes.js';

/** Reads a key as results show it, and gives its id. */
export const keyShape =
  (keying: Keying): Shape<KeyId> =>
  (stored) =>
    keying.idOf(stored);

export function ensureDistinctKeys(entries: readonly Keyed[]): void {
  const seen = new KeyMap<Keyed>();
  for (const entry of entries) {
    ensure(!seen.get(entry.id), 'has one key twice');
    seen.add(entry);
  }
}
