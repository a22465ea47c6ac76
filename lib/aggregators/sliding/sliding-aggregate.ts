import type { MergingFold } from '../aggregator.js';
import type { KeyId } from '../../base/key-id.js';

/** One key's closed slices that still belong to open windows. A slice is known by its start. */
export interface SlidingAggregate {
  readonly id: KeyId;
  /** The accumulators that it stands for, for `limits.windows`. 0 once it is empty. */
  readonly size: number;
  /** Takes over the accumulator of a slice that closed, or of one event that came after that. */
  insert(slice: number, accumulator: unknown): void;
  /** Forgets the slices before `start`. */
  evict(start: number): void;
  /** A new accumulator of the slices from `start` on. */
  read(start: number): unknown;
  heldEvents(): number;
}

export type SlidingAggregateClass = new (id: KeyId, fold: MergingFold) => SlidingAggregate;
