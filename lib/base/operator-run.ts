/** One subscription, as the engine sees it. */
export interface OperatorContext<R = unknown> {
  /** Emits. Throws to unwind the engine if the subscriber has left. */
  next(value: R): void;
  complete(): void;
  /** Runs work that no input started: not at all after the end, and with any exception sent to the subscriber. */
  attempt(task: () => void): void;
  /** As `attempt`, and in turn with the inputs. */
  guard(task: () => void): void;
}

/** One subscription's state. Its subscriber calls one method at a time, and turns exceptions into errors. */
export interface OperatorRun<T = unknown> {
  /** Wraps the subscription to the source. */
  connect?(subscribe: () => void): void;
  next(value: T): void;
  complete(): void;
  /**
   * Lets go of timers and schedulers. Called once, however the subscription ends, and before the subscriber
   * hears of it: by then it may be subscribing again.
   */
  dispose(): void;
  /** Called once the subscriber has heard. */
  ended?(): void;
}
