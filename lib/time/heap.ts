/**
 * The timer queue: a binary min-heap by due time, first in first out among equals. Parallel arrays
 * keep an entry at three words, with its numbers unboxed.
 */
export class Heap<T> {
  readonly items: T[] = [];
  readonly #dues: number[] = [];
  readonly #turns: number[] = [];
  readonly #moved: ((item: T, slot: number) => void) | undefined;
  #pushes = 0;
  /** The earliest due time; `Infinity` when empty. */
  due = Infinity;

  /** `moved` is told an item's slot, which `remove` takes, and -1 when the item leaves. */
  constructor(moved?: (item: T, slot: number) => void) {
    this.#moved = moved;
  }

  hasDue(time: number): boolean {
    return this.due <= time && this.items.length > 0;
  }

  dueAt(slot: number): number {
    return this.#dues[slot] as number;
  }

  push(item: T, due: number): void {
    this.#settle(this.items.length, item, due, this.#pushes++);
  }

  /** Takes out the item in a slot; by default the earliest. */
  remove(slot = 0): T {
    const item = this.items[slot] as T;
    const last = this.items.pop() as T;
    const due = this.#dues.pop() as number;
    const turn = this.#turns.pop() as number;
    if (slot < this.items.length) this.#settle(slot, last, due, turn);
    else if (!slot) this.due = Infinity;
    this.#moved?.(item, -1);
    return item;
  }

  /** Moves an entry from the hole at `slot` up or down to where it belongs. */
  #settle(slot: number, item: T, due: number, turn: number): void {
    const { items } = this;
    const dues = this.#dues;
    const turns = this.#turns;
    for (;;) {
      let other = (slot - 1) >> 1;
      if (!slot || this.#precedes(other, due, turn)) {
        other = 2 * slot + 1;
        if (
          other + 1 < items.length &&
          this.#precedes(other + 1, dues[other] as number, turns[other] as number)
        )
          other++;
        if (other >= items.length || !this.#precedes(other, due, turn)) break;
      }
      this.#place(slot, items[other] as T, dues[other] as number, turns[other] as number);
      slot = other;
    }
    this.#place(slot, item, due, turn);
    this.due = dues[0] as number;
  }

  #precedes(slot: number, due: number, turn: number): boolean {
    const own = this.#dues[slot] as number;
    return own < due || (own === due && (this.#turns[slot] as number) < turn);
  }

  #place(slot: number, item: T, due: number, turn: number): void {
    this.items[slot] = item;
    this.#dues[slot] = due;
    this.#turns[slot] = turn;
    this.#moved?.(item, slot);
  }
}

/** The `moved` callback for items that remember their own slot. */
export function trackSlot(item: { slot: number }, slot: number): void {
  item.slot = slot;
}
