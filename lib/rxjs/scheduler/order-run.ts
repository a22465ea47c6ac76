import type { Limit } from '../../base/limits.js';
import type { OperatorContext, OperatorRun } from '../../base/operator-run.js';
import { Heap } from '../../time/heap.js';
import type { TimestampAssigner } from '../../time/timestamp-assigner.js';
import { lateHandler, type LateHandler } from '../../watermarks/late.js';
import type { EventClock, Listener } from './event-clock.js';
import { LateJoin } from './late-join.js';
import type { SchedulerCore } from './scheduler-core.js';
import type { Backlog } from './timeline.js';

interface OrderQuery {
  readonly onLate: LateHandler | undefined;
  readonly limit: Limit;
}

/** One subscription of `orderByEventTime`. */
export class OrderRun<T> implements OperatorRun<T>, Backlog, Listener {
  readonly #query: OrderQuery;
  readonly #context: OperatorContext<T>;
  readonly #core: SchedulerCore;
  readonly clock: EventClock;
  readonly timestamps: TimestampAssigner;
  readonly #lateJoin: LateJoin;
  readonly #late: LateHandler;
  readonly held = new Heap<T>();
  #latest = -Infinity;
  #sourceDone = false;

  constructor(
    query: OrderQuery,
    core: SchedulerCore,
    timestamps: TimestampAssigner,
    context: OperatorContext<T>,
  ) {
    this.#query = query;
    this.#context = context;
    this.#core = core;
    this.timestamps = timestamps;
    this.clock = core.enter();
    this.#lateJoin = new LateJoin(this.clock);
    this.#late = lateHandler('orderByEventTime', query.onLate, 'outOfOrder', (time) =>
      this.#lateJoin.explain(time),
    );
    this.clock.timeline.addBacklog(this, 'last');
    this.clock.listeners.add(this);
  }

  get due(): number {
    return this.held.due;
  }

  get time(): number {
    return this.held.due;
  }

  next(event: T): void {
    const { limit } = this.#query;
    const clock = this.clock;
    const time = this.timestamps.timeOf(event);
    if (Number.isNaN(time)) return;
    this.#lateJoin.observe(time);
    const watermark = Math.max(clock.watermark, clock.now);
    if (time < watermark) {
      this.#late(event, { time, watermark });
      return;
    }
    this.held.push(event, time);
    this.#latest = Math.max(this.#latest, time);
    if (this.held.items.length > limit.most)
      limit.exceeded('Look for a watermark that has stalled (see idleAfter)');
    clock.wake();
  }

  /** Runs on the clock's turn, never queued behind our own, since `now()` must be the event's time. */
  release(): void {
    const event = this.held.remove();
    this.#context.attempt(() => {
      this.#context.next(event);
      if (this.#sourceDone && this.due === Infinity) this.#finish();
    });
  }

  advance(): void {
    // The timeline has already released what was due.
  }

  complete(): void {
    this.#sourceDone = true;
    if (this.due === Infinity) this.#finish();
    // While other inputs keep time going, the held events wait for it.
    else if (!this.clock.hasInputs) this.clock.run(() => this.abandoned());
  }

  abandoned(): void {
    if (this.#sourceDone) this.clock.timeline.runUntil(this.#latest);
  }

  dispose(): void {
    this.clock.timeline.removeBacklog(this);
    this.clock.listeners.delete(this);
    this.#core.leave();
  }

  #finish(): void {
    const clock = this.clock;
    this.#context.complete();
    // With nothing left to move time, the work of the operators behind this one would wait for ever.
    if (this.#core.spent) clock.run(() => clock.timeline.finish());
  }
}
