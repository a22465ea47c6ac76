import type { KeyId } from '../base/key-id.js';
import type { AnyResult, TimeWindow } from '../base/window.js';
import type { Host } from './host.js';
import type { Store } from './store.js';

// Results are plain data, so they cannot carry a watermark, and any synchronous operator may stand
// between their producer and their consumer. The two find each other through the call stack instead.
let emitting: Feed | undefined;
let subscribing: Upstream | undefined;
let deferred: Set<Upstream> | undefined;

/** A producer of results, and how far it has come. */
export class Feed {
  /** No on-time result will follow for a window that ends by this. */
  watermark = -Infinity;
  /** No result at all will follow for a window that ends by this. */
  horizon = -Infinity;
  /** Whether something was emitted since the followers were last told. */
  unsettled = false;
  readonly followers = new Set<Upstream>();
  /** Sessions can outlast the horizon in one way: a result to come may replace an earlier one. */
  heirEnd: Store['heirEnd'];
  readonly #host: Host<AnyResult>;

  constructor(host: Host<AnyResult>) {
    this.#host = host;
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
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- this is how followers find the feed
    emitting = this;
    this.unsettled = true;
    try {
      this.#host.next(result);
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

  /** Leaving does not end time for the followers, whose source may go on with another feed. */
  close(): void {
    for (const follower of this.followers) follower.unfollow(this);
  }
}

/** The feeds whose results reach one consumer. */
export class Upstream {
  /**
   * A feed is live once one of its results has arrived synchronously. Until then its results may be
   * lagging behind it, so its watermark can hold the consumer back but not move it on.
   */
  readonly #feeds = new Map<Feed, boolean>();
  #liveFeeds = 0;
  readonly #settled: () => void;

  /** `settled` is called after each step of a feed. `due` is the next watermark the consumer waits for. */
  constructor(
    host: Host,
    settled: () => void,
    readonly due: () => number = () => Infinity,
  ) {
    this.#settled = () => host.guard(settled);
  }

  get live(): boolean {
    return this.#liveFeeds > 0;
  }

  least(mark: 'watermark' | 'horizon'): number {
    let least = Infinity;
    for (const feed of this.#feeds.keys()) least = Math.min(least, feed[mark]);
    return least;
  }

  heirEnd(id: KeyId, window: TimeWindow): number {
    let end = -Infinity;
    for (const feed of this.#feeds.keys()) end = Math.max(end, feed.heirEnd?.(id, window) ?? end);
    return end;
  }

  /** To be called as a result arrives. True if it comes straight from a feed, whose step will end. */
  arrive(): boolean {
    if (emitting) this.follow(emitting, true);
    return emitting !== undefined;
  }

  follow(feed: Feed, live: boolean): void {
    if (this.#feeds.get(feed)) return;
    this.#feeds.set(feed, live);
    this.#liveFeeds += +live;
    feed.followers.add(this);
  }

  unfollow(feed: Feed): void {
    if (this.#feeds.get(feed)) this.#liveFeeds--;
    this.#feeds.delete(feed);
    feed.followers.delete(this);
    this.notify();
  }

  notify(): void {
    if (deferred) deferred.add(this);
    else this.#settled();
  }

  stop(): void {
    for (const feed of this.#feeds.keys()) feed.followers.delete(this);
    this.#feeds.clear();
  }

  /** Runs a step that several feeds share, and tells their followers once, at its end. */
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

/** Subscribes. The feeds that this starts belong to `upstream`, and not to any consumer further down. */
export function discoverFeeds(upstream: Upstream | undefined, subscribe: () => void): void {
  const outer = subscribing;
  subscribing = upstream;
  try {
    subscribe();
  } finally {
    subscribing = outer;
  }
}
