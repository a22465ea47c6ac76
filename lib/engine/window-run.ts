import type { Reader } from '../base/selector.js';
import type { AnyResult } from '../base/window.js';
import { Alarm } from '../time/alarm.js';
import { Emitter } from './emitter.js';
import type { Handler, Host } from './host.js';
import { lateHandler, type LateHandler } from './late.js';
import { discoverFeeds, Feed } from './progress.js';
import type { Query, Store } from './store.js';
import type { Driven, Timekeeper, TimekeeperFactory } from './timekeeper.js';

export type StoreFactory = (query: Query, emitter: Emitter) => Store;

/** One subscription of a window operator: events and time go in, and the store's results come out. */
export class WindowRun implements Handler, Driven {
  readonly #query: Query;
  readonly #host: Host<AnyResult>;
  /** Absent with grouping sets. */
  readonly #onlyKey: Reader | undefined;
  readonly #feed: Feed;
  readonly #emitter: Emitter;
  readonly #store: Store;
  readonly #time: Timekeeper;
  readonly #late: LateHandler;
  /** Rings for early results and triggers' processing-time timers. Absent if there can be none. */
  readonly #alarm: Alarm | undefined;
  #earlyDue = Infinity;

  constructor(
    query: Query,
    host: Host<AnyResult>,
    makeStore: StoreFactory,
    makeTimekeeper: TimekeeperFactory,
  ) {
    this.#query = query;
    this.#host = host;
    if (query.keying.readers.length === 1) this.#onlyKey = query.keying.readers[0];
    this.#feed = new Feed(host);
    this.#emitter = new Emitter(query, this.#feed);
    this.#store = makeStore(query, this.#emitter);
    this.#feed.heirEnd = this.#store.heirEnd?.bind(this.#store);
    this.#late = lateHandler(query.name, query.onLate, 'outOfOrder or allowedLateness');
    if (query.early ?? query.trigger)
      this.#alarm = new Alarm(query.clock, () => host.guard(() => this.#ring()));
    this.#time = makeTimekeeper(this, host);
  }

  get due(): number {
    return Math.min(this.#store.due, this.#feed.due);
  }

  connect(subscribe: () => void): void {
    this.#time.start?.();
    discoverFeeds(this.#time.upstream, subscribe);
  }

  // Kept short, like all that it calls for an ordinary event, so that V8 inlines the whole path.
  // The path compares with `undefined`, which takes one instruction where a truth test takes several.
  next(event: unknown): void {
    const timekeeper = this.#time;
    const time = timekeeper.timeOf(event);
    if (time !== time) return;
    const key = this.#onlyKey;
    const taken = key === undefined ? this.#addToSets(event, time) : this.#store.add(key(event), event, time);
    if (!taken) this.#drop(event, time);
    const timed = this.#alarm !== undefined;
    if (timed) this.#showEarly();
    timekeeper.passed(event, time);
    if (timed || this.#feed.unsettled) this.#settle();
  }

  advance(watermark: number, now = -Infinity): void {
    if (watermark <= this.#emitter.watermark && now === -Infinity) return;
    this.#move(watermark, now);
    this.#settle();
  }

  complete(): void {
    this.#move(Infinity, Infinity);
    this.#feed.close();
    this.#host.complete();
  }

  dispose(): void {
    this.#alarm?.stop();
    this.#time.stop();
  }

  ended(): void {
    this.#feed.close();
  }

  /** Each set has sessions of its own, so one may take an event that another does not. */
  #addToSets(event: unknown, time: number): boolean {
    return this.#query.keying.readers.map((key) => this.#store.add(key(event), event, time)).includes(true);
  }

  #drop(event: unknown, time: number): void {
    this.#late(event, { time, watermark: this.#emitter.watermark });
  }

  #showEarly(): void {
    if (this.#query.early === 'event') this.#store.fireEarly();
  }

  #move(watermark: number, now: number): void {
    const emitter = this.#emitter;
    if (watermark > emitter.watermark) emitter.watermark = watermark;
    // The end of event time is also the last chance for the clock's timers.
    this.#store.advance(watermark === Infinity ? Infinity : now);
    emitter.previous = emitter.watermark;
  }

  #ring(): void {
    const now = this.#query.clock.now();
    this.#time.catchUp?.();
    this.#move(-Infinity, now);
    // Early results are also due if the clock stepped back from the reading that timed them.
    if (this.#earlyDue <= now || this.#earlyDue > now + (this.#query.early as number)) {
      this.#earlyDue = Infinity;
      this.#store.fireEarly();
    }
    this.#settle();
  }

  #settle(): void {
    const { watermark } = this.#emitter;
    const { early, lateness, clock } = this.#query;
    if (this.#alarm) {
      if (watermark === Infinity) this.#earlyDue = Infinity;
      else if (typeof early === 'number' && this.#earlyDue === Infinity && this.#store.changed)
        this.#earlyDue = clock.now() + early;
      this.#alarm.set(Math.min(this.#earlyDue, this.#store.clockDue));
    }
    this.#feed.settle(watermark, watermark === Infinity ? watermark : watermark - lateness);
  }
}
