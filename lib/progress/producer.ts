// The producer's side of progress. A window operator or a ranking emits its rows through a `Producer`, and
// ends each step by saying how far it has come:
//
//   emit(a [0,10))  emit(b [0,10))  settle(10, 10)      "all of [0,10) is out"
import { toId, type KeyId } from '../base/key-id.js';
import type { OperatorContext } from '../base/operator-run.js';
import type { AnyResult, TimeWindow } from '../base/window.js';
import { callStack } from './call-stack.js';
import type { Upstream } from './upstream.js';

/** A producer of rows, and how far it had come at the end of its last step. */
export class Producer {
  /** No on-time row will follow for a window that ends by this. */
  watermark = -Infinity;
  /** No row at all will follow for a window that ends by this. */
  horizon = -Infinity;
  /** Whether something was emitted since the followers were last told. */
  unsettled = false;
  /** The row that is being emitted. */
  row: AnyResult | undefined;
  rowCount = 0;
  /** The greatest end among its rows. */
  latestEnd = -Infinity;
  /** Whether its state came from a checkpoint. */
  restored = false;
  /** Set by a ranking: its own input may have rows on their way, for windows that end by this. */
  missedUpTo = -Infinity;
  readonly followers = new Set<Upstream>();
  /** Sessions can outlast the horizon in one way: a row to come may replace an earlier one. */
  mergedEnd: ((id: KeyId, window: TimeWindow) => number | undefined) | undefined;
  /** The operator's name, if its early rows leave out the keys of a window that had no new event. */
  omitsQuietKeys: string | undefined;
  readonly #context: OperatorContext<AnyResult>;
  readonly #stack = callStack();

  constructor(context: OperatorContext<AnyResult>) {
    this.#context = context;
    this.#stack.subscribing?.linkTo(this);
  }

  /** The next watermark at which a follower has work to do. */
  get due(): number {
    let due = Infinity;
    for (const follower of this.followers) due = Math.min(due, follower.due());
    return due;
  }

  /** `mergedEnd` by a row's key. The id is made here, as a follower may be of the package's other build. */
  mergedEndOf(key: unknown, window: TimeWindow): number | undefined {
    return this.mergedEnd?.(toId(key), window);
  }

  emit(row: AnyResult): void {
    const stack = this.#stack;
    const outer = stack.emitting;
    stack.emitting = this;
    this.row = row;
    this.rowCount++;
    if (row.window.end > this.latestEnd) this.latestEnd = row.window.end;
    this.unsettled = true;
    try {
      this.#context.next(row);
    } finally {
      stack.emitting = outer;
      this.row = undefined;
    }
  }

  /** Ends a step: all its rows are out. */
  settle(watermark: number, horizon: number): void {
    this.watermark = watermark;
    this.horizon = horizon;
    this.unsettled = false;
    if (this.followers.size === 0) return;
    for (const follower of this.followers) follower.producerSettled(this);
  }

  /** Leaving does not end time for the followers, whose source may go on with another producer. */
  close(): void {
    this.#leave(this.#context.disposed);
  }

  /** Leaves as if it had been unsubscribed. With its next row, the followers meet it as a new producer. */
  startOver(): void {
    this.#leave(true);
    this.watermark = -Infinity;
    this.horizon = -Infinity;
    this.restored = false;
  }

  #leave(abandoned: boolean): void {
    for (const follower of this.followers) follower.producerLeft(this, abandoned);
  }
}
