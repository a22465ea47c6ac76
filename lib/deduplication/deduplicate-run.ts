// RxJS's `distinct` remembers every key for ever. Here the watermark says when a key can go: once it is
// past the time of the key's first event plus `within`. With `within` 10 and no `outOfOrder`:
//
//   a@1    passes, and a is remembered until 11
//   a@1    is a duplicate
//   b@12   passes, and moves the watermark past 11, so a is forgotten
//   a@1    is late: nothing is left to tell whether it has been seen, and passing it might count it twice

import type { Keying } from '../base/keying.js';
import type { Limit } from '../base/limits.js';
import type { OperatorContext, OperatorRun } from '../base/operator-run.js';
import type { Reader } from '../base/selector.js';
import { discoverProducers } from '../progress/producer.js';
import { lateHandler, type LateHandler } from '../watermarks/late.js';
import type { TimeListener, TimeService, TimeServiceFactory } from '../watermarks/time-service.js';
import { SeenKeys } from './seen-keys.js';

export interface DeduplicateQuery {
  /** Has one reader: there are no grouping sets here. */
  readonly keying: Keying;
  readonly within: number;
  readonly onDuplicate: ((event: unknown) => void) | undefined;
  readonly onLate: LateHandler | undefined;
  readonly limit: Limit;
}

/** One subscription of `deduplicate`. */
export class DeduplicateRun<T> implements OperatorRun<T>, TimeListener {
  /** Forgetting emits nothing and can wait for the next event, so it needs no timer. */
  readonly due = Infinity;
  readonly seen = new SeenKeys();
  watermark = -Infinity;
  readonly #query: DeduplicateQuery;
  readonly #keyOf: Reader;
  readonly #context: OperatorContext<T>;
  readonly #late: LateHandler;
  readonly #time: TimeService;

  constructor(query: DeduplicateQuery, context: OperatorContext<T>, makeTimeService: TimeServiceFactory) {
    this.#query = query;
    this.#keyOf = query.keying.readers[0] as Reader;
    this.#context = context;
    this.#late = lateHandler('deduplicate', query.onLate, 'outOfOrder or within', (time) =>
      this.#time.lateCause?.(time),
    );
    this.#time = makeTimeService(this, context);
  }

  connect(subscribe: () => void): void {
    this.#time.start?.();
    discoverProducers(this.#time.upstream, subscribe);
  }

  next(event: T): void {
    const time = this.#time.timeOf(event);
    if (Number.isNaN(time)) return;
    const expiry = time + this.#query.within;
    if (expiry < this.watermark) this.#late(event, { time, watermark: this.watermark });
    else this.#passIfFirst(event, expiry);
    this.#time.passed(event, time);
  }

  advance(watermark: number): void {
    if (watermark <= this.watermark) return;
    this.watermark = watermark;
    this.seen.forgetBefore(watermark);
  }

  complete(): void {
    this.#context.complete();
  }

  dispose(): void {
    this.#time.stop();
  }

  #passIfFirst(event: T, expiry: number): void {
    const { onDuplicate, limit } = this.#query;
    const id = this.#keyOf(event);
    if (this.seen.has(id)) {
      onDuplicate?.(event);
      return;
    }
    this.seen.add(id, expiry);
    if (this.seen.size > limit.most) {
      limit.exceeded('Shorten within, look for a watermark that has stalled (see idleAfter)');
    }
    this.#context.next(event);
  }
}
