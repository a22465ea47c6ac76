import type { MergingFold } from '../aggregator.js';
import type { KeyId } from '../../base/key-id.js';
import type { Slice, SlidingAggregate, SlidingStrategy } from './sliding-aggregate.js';

/** The running total of `cumulate`, whose slices all leave at once. */
export class RunningTotal implements SlidingAggregate {
  size = 0;
  readonly #fold: MergingFold;
  #total: unknown;
  /** Any slice of the total: a window's start is before them all or after them all. */
  #slice = -Infinity;

  constructor(
    readonly id: KeyId,
    fold: MergingFold,
  ) {
    this.#fold = fold;
  }

  insert(slice: number, accumulator: unknown): void {
    this.#total = this.size ? this.#fold.merge(this.#total, accumulator) : accumulator;
    this.#slice = slice;
    this.size = 1;
  }

  evict(start: number): void {
    if (this.#slice < start) this.size = 0;
  }

  read(start: number): unknown {
    const fresh = this.#fold.create();
    return this.#slice < start ? fresh : this.#fold.merge(fresh, this.#total);
  }

  view(start: number): unknown {
    return this.read(start);
  }

  slices(): Slice[] {
    return this.size ? [[this.#slice, this.#total]] : [];
  }

  heldEvents(): number {
    return this.#fold.heldEvents?.(this.#total) ?? 0;
  }
}

/** For windows whose slices all leave at once. */
export const runningTotal: SlidingStrategy = (fold) => (id) => new RunningTotal(id, fold);
