import type { Layout } from '../../assigners/layout.js';
import type { KeyId } from '../../base/key-id.js';
import { KeyMap } from '../../base/key-map.js';

/** For `early`: the slices in which each key has events that no early result has shown. */
export class SliceChanges {
  readonly #layout: Layout;
  readonly #keys = new KeyMap<{ id: KeyId; slices: Set<number> }>();

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  get any(): boolean {
    return this.#keys.size > 0;
  }

  note(id: KeyId, slice: number): void {
    (this.#keys.get(id) ?? this.#keys.add({ id, slices: new Set() })).slices.add(slice);
  }

  /** Each key's earliest open window with a change, by end. Changes beyond it wait for the next call. */
  take(watermark: number): { id: KeyId; end: number }[] {
    const windows = [];
    for (const key of this.#keys.values()) {
      const { id, slices } = key;
      let end = Infinity;
      for (const slice of slices) {
        const firstOpen = this.#layout.ends.next(Math.max(slice, watermark));
        if (this.#layout.startOf(firstOpen) <= slice) end = Math.min(end, firstOpen);
      }
      for (const slice of slices) if (slice < end) slices.delete(slice);
      if (!slices.size) this.#keys.delete(key);
      if (end < Infinity) windows.push({ id, end });
    }
    return windows.sort((a, b) => a.end - b.end);
  }
}
