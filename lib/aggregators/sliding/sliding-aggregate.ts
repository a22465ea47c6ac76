import type { KeyId } from '../../base/key-id.js';
import type { MergingFold } from '../aggregator.js';

/** A slice's position, and the accumulator of its events. */
export type Slice = readonly [position: number, accumulator: unknown];

/** Decides how a sum of fractions is rounded, so a restored aggregate has to group as the saved one did. */
export interface Grouping {
  /** So many of the oldest slices are added up apart from the others. */
  readonly addedApart: number;
  /** They are first added up in runs of this length. */
  readonly runLength: number;
}

/**
 * One key's queue of slices, and their aggregate.
 *
 * Merging all of a window's slices for each result would cost as much as the window is long. A sliding
 * aggregate keeps partial totals instead, so that a slice costs a constant number of merges, amortised.
 *
 * A slice is known by its position: its start in a hop, or an event's time or number in a window of events.
 *
 *     sums.insert(0, five); sums.insert(10, two); sums.view(0); // 7
 *     sums.insert(20, one); sums.evict(10); sums.view(10);      // 3
 */
export interface SlidingAggregate {
  readonly id: KeyId;
  /** The accumulators that it stands for, for `limits.windows`. 0 once it is empty. */
  readonly size: number;
  /** The latest position that it has taken. Only meaningful while it is not empty. */
  readonly newest: number;
  /** Takes over an accumulator. Positions mostly ascend; at one that is already here, it is merged in last. */
  insert(position: number, accumulator: unknown): void;
  /** Forgets the slices before `start`. */
  evict(start: number): void;
  /** A new accumulator of the slices from `start` on, which the caller may change and keep. */
  read(start: number): unknown;
  /** The same, perhaps without a copy: it is only for taking a result from, at once. */
  view(start: number): unknown;
  /** What it holds, oldest first, not to be changed. Inserting copies of these into a new one restores it. */
  slices(): Slice[];
  /** How it groups its slices as it merges them. Absent if that can have no bearing on a result. */
  readonly grouping?: Grouping;
  /** Adds up the slices that it has now apart from later ones, in runs of this length. */
  regroup?(runLength: number): void;
  /** For `limits.events`: what its slices keep, and its partial totals too. */
  heldEvents(): number;
}

/** Makes the sliding aggregate of one key. */
export type SlidingFactory = (id: KeyId) => SlidingAggregate;

/** Chooses, once for a query, how its fold slides. */
export type SlidingStrategy = (fold: MergingFold) => SlidingFactory;
