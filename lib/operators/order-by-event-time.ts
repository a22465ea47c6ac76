import { defer, type MonoTypeOperatorFunction, type SchedulerLike } from 'rxjs';
import { readLimit, type Limit, type Limits } from '../base/limits.js';
import { Options } from '../base/options.js';
import type { OperatorRun, OperatorContext } from '../base/operator-run.js';
import { lateHandler, type LateHandler } from '../watermarks/late.js';
import { coreOf } from '../rxjs/scheduler/core-of.js';
import type { EventClock, Listener } from '../rxjs/scheduler/event-clock.js';
import { SchedulerCore } from '../rxjs/scheduler/scheduler-core.js';
import type { Backlog } from '../rxjs/scheduler/timeline.js';
import { Heap } from '../time/heap.js';
import type { TimestampAssigner } from '../time/timestamp-assigner.js';
import { readPolicy } from '../watermarks/watermark-policy.js';
import { inputOf, readInput } from './assign-watermarks.js';
import { operate } from '../rxjs/operate.js';
import type { EventTimeOptions } from '../rxjs/window-options.js';

/**
 * The options of `orderByEventTime`.
 *
 * @example
 * const sorted: OrderByEventTimeOptions<Bid> = { time: 'bidtime', watermark: { outOfOrder: '2s' } };
 */
export interface OrderByEventTimeOptions<T> extends Omit<EventTimeOptions<T>, 'allowedLateness'> {
  /** The wall clock. Default `asyncScheduler`. */
  clock?: SchedulerLike;
  /** For timestamps with no zone. Default UTC. */
  timeZone?: string;
  /** `events` bounds the events held, and `windows` the partitions. */
  limits?: Pick<Limits, 'events' | 'windows'>;
}

interface OrderQuery {
  readonly timestamps: TimestampAssigner;
  readonly onLate: LateHandler | undefined;
  readonly limit: Limit;
}

class OrderRun<T> implements OperatorRun<T>, Backlog, Listener {
  readonly #query: OrderQuery;
  readonly #context: OperatorContext<T>;
  readonly #core: SchedulerCore;
  readonly #clock: EventClock;
  readonly #late: LateHandler;
  readonly #held = new Heap<T>();
  #latest = -Infinity;
  #sourceDone = false;

  constructor(query: OrderQuery, core: SchedulerCore, context: OperatorContext<T>) {
    this.#query = query;
    this.#context = context;
    this.#core = core;
    this.#late = lateHandler('orderByEventTime', query.onLate, 'outOfOrder');
    this.#clock = core.enter();
    this.#clock.timeline.backlogs.add(this);
    this.#clock.listeners.add(this);
  }

  get due(): number {
    return this.#held.due;
  }

  next(event: T): void {
    const { timestamps, limit } = this.#query;
    const clock = this.#clock;
    const time = timestamps.timeOf(event);
    if (Number.isNaN(time)) return;
    const watermark = Math.max(clock.watermark, clock.now);
    if (time < watermark) {
      this.#late(event, { time, watermark });
      return;
    }
    this.#held.push(event, time);
    this.#latest = Math.max(this.#latest, time);
    if (this.#held.items.length > limit.most)
      limit.exceeded('Look for a watermark that has stalled (see idleAfter)');
    clock.wake();
  }

  /** Runs on the clock's turn, never queued behind our own, since `now()` must be the event's time. */
  release(): void {
    const event = this.#held.remove();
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
    else if (!this.#clock.hasInputs) this.#clock.run(() => this.abandoned());
  }

  abandoned(): void {
    if (this.#sourceDone) this.#clock.timeline.runUntil(this.#latest);
  }

  dispose(): void {
    this.#clock.timeline.backlogs.delete(this);
    this.#clock.listeners.delete(this);
    this.#core.leave();
  }

  #finish(): void {
    const clock = this.#clock;
    this.#context.complete();
    // With nothing left to move time, the work of the operators behind this one would wait for ever.
    if (this.#core.spent) clock.run(() => clock.timeline.finish());
  }
}

/**
 * Holds events until the watermark reaches them, and emits them in time order, ties in arrival order. An
 * event behind the watermark goes to `onLate`.
 *
 * With a `scheduler`, its `now()` is each event's time as the event is emitted, and work due at that same
 * instant runs first. So RxJS's own time operators, given that scheduler, run exactly on event time.
 *
 * ```text
 * event time   -3-1-2-9---7-|       outOfOrder 5
 * emitted      -------(123)-(79|)
 * ```
 *
 * @example
 * const scheduler = new WatermarkScheduler();
 * keystrokes$.pipe(
 *   assignWatermarks({ time: 'at', outOfOrder: '2s', scheduler }),
 *   orderByEventTime({ time: 'at', scheduler }),
 *   debounceTime(300, scheduler),
 * );
 */
export function orderByEventTime<T>(options: OrderByEventTimeOptions<T>): MonoTypeOperatorFunction<T> {
  const known = ['time', 'scheduler', 'watermark', 'onLate', 'onInvalid', 'clock', 'timeZone', 'limits'];
  const checked = new Options('orderByEventTime', options, known);
  checked.exclusive('watermark', 'scheduler');
  const input = readInput(checked, readPolicy(checked));
  const query = {
    timestamps: input.timestamps,
    onLate: checked.callback('onLate'),
    limit: readLimit(checked, 'events'),
  };
  const orderOn = (core: SchedulerCore): MonoTypeOperatorFunction<T> =>
    operate((context) => new OrderRun(query, core, context));

  const shared = checked.optional('scheduler', coreOf);
  if (shared) return orderOn(shared);
  return (source) =>
    defer(() => {
      const core = new SchedulerCore();
      return source.pipe(inputOf(core, input), orderOn(core));
    });
}
