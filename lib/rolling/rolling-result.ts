/**
 * What `rolling` emits for each event.
 *
 * @example
 * const isSpike = ({ event, value }: RollingResult<Reading, string, number>) => event.celsius > value + 10;
 */
export interface RollingResult<T, K, V> {
  /** `undefined` when unkeyed. */
  key: K;
  /** The event's time, in epoch milliseconds. */
  time: number;
  event: T;
  /** The aggregate of the event's window, which includes the event. */
  value: V;
}

export type AnyRollingResult = RollingResult<unknown, unknown, unknown>;
