import type { KeyId } from '../base/key-id.js';
import type { AnyResult, TimeWindow } from '../base/window.js';
import type { OperatorContext } from '../base/operator-run.js';

// Results are plain data, so they cannot carry a watermark, and any synchronous operator may stand
// between their producer and their consumer. The two find each other through the call stack instead.
let emitting: Producer | undefined;
let subscribing: Upstream | undefined;
let deferred: Set<Upstream> | undefined;

/** A producer of results, and how far it has come. */
export class Producer {
  /** No on-time result will follow for a window that ends by this. */
  watermark = -Infinity;
  /** No result at all will follow for a window that ends by this. */
  horizon = -Infinity;
  /** Whether something was emitted since the followers were last told. */
  unsettled = false;
  readonly followers = new Set<Upstream>();
  /** Sessions can outlast the horizon in one way: a result to come may replace an earlier one. */
  mergedEnd: ((id: KeyId, window: TimeWindow) => number | undefined) | undefined;
  readonly #context: OperatorContext<AnyResult>;

  constructor(context: OperatorContext<AnyResult>) {
    this.#context = context;
    subscribing?.follow(this, false);
  }

  /** The next watermark at which a follower has work to do. */
  get due(): number {
    let due = Infinity;
    for (const follower of this.followers) due = Math.min(due, follower.due());
    return due;
  }

  emit(result: AnyResult): void {
    const outer = emitting;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- this is how followers find the producer
    emitting = this;
    this.unsettled = true;
    try {
      this.#context.next(result);
    } finally {
      emitting = outer;
    }
  }

  /** Ends a step: all its results are out. */
  settle(watermark: number, horizon: number): void {
    this.watermark = watermark;
    this.horizon = horizon;
    this.unsettled = false;
    if (this.followers.size) for (const follower of this.followers) follower.notify();
  }

  /** Leaving does not end time for the followers, whose source may go on with another producer. */
  close(): void {
    for (const follower of this.followers) follower.unfollow(this);
  }
}

/** The producers whose results reach one consumer. */
export class Upstream {
  /**
   * A producer is live once one of its results has arrived synchronously. Until then its results may be
   * lagging behind it, so its watermark can hold the consumer back but not move it on.
   */
  readonly #producers = new Map<Producer, boolean>();
  #liveProducers = 0;
  readonly #settled: () => void;

  /** `settled` is called after each step of a producer. `due` is the next watermark the consumer waits for. */
  constructor(
    context: OperatorContext,
    settled: () => void,
    readonly due: () => number = () => Infinity,
  ) {
    this.#settled = () => context.guard(settled);
  }

  get live(): boolean {
    return this.#liveProducers > 0;
  }

  least(mark: 'watermark' | 'horizon'): number {
    let least = Infinity;
    for (const producer of this.#producers.keys()) least = Math.min(least, producer[mark]);
    return least;
  }

  mergedEnd(id: KeyId, window: TimeWindow): number {
    let end = -Infinity;
    for (const producer of this.#producers.keys())
      end = Math.max(end, producer.mergedEnd?.(id, window) ?? end);
    return end;
  }

  /** To be called as a result arrives. True if it comes straight from a producer, whose step will end. */
  arrive(): boolean {
    if (emitting) this.follow(emitting, true);
    return emitting !== undefined;
  }

  follow(producer: Producer, live: boolean): void {
    if (this.#producers.get(producer)) return;
    this.#producers.set(producer, live);
    this.#liveProducers += +live;
    producer.followers.add(this);
  }

  unfollow(producer: Producer): void {
    if (this.#producers.get(producer)) this.#liveProducers--;
    this.#producers.delete(producer);
    producer.followers.delete(this);
    this.notify();
  }

  notify(): void {
    if (deferred) deferred.add(this);
    else this.#settled();
  }

  stop(): void {
    for (const producer of this.#producers.keys()) producer.followers.delete(this);
    this.#producers.clear();
  }

  /** Runs a step that several producers share, and tells their followers once, at its end. */
  static together(step: () => void): void {
    const outer = deferred;
    const waiting = (deferred = new Set<Upstream>());
    try {
      step();
      for (const upstream of waiting) {
        waiting.delete(upstream);
        upstream.#settled();
      }
    } finally {
      deferred = outer;
    }
  }
}

/** Subscribes. The producers that this starts belong to `upstream`, and not to any consumer further down. */
export function discoverProducers(upstream: Upstream | undefined, subscribe: () => void): void {
  const outer = subscribing;
  subscribing = upstream;
  try {
    subscribe();
  } finally {
    subscribing = outer;
  }
}
