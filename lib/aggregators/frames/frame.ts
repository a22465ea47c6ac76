/**
 * The events of one key that its next result covers, and their aggregate: what SQL's `OVER` calls a frame.
 * Events join at one end, and leave at the other.
 *
 *     sums.push(five, 0); sums.push(two, 10); sums.total(); // 7
 *     sums.push(one, 20); sums.keepLast(2); sums.total();   // 3
 */
export interface Frame {
  push(event: unknown, time: number): void;
  /** Drops all but the last `count` events. */
  keepLast(count: number): void;
  /** Drops the events that are more than `range` before `time`. They must have been pushed in time order. */
  keepWithin(range: number, time: number): void;
  /** The accumulator of the events. It is only for taking a result from, at once. */
  total(): unknown;
  /** For `limits.events`. */
  readonly heldEvents: number;
}
