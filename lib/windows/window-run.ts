import type { Reader } from '../base/selector.js';
import type { AnyResult } from '../base/window.js';
import { Alarm } from '../time/alarm.js';
import { Emitter } from './emitter.js';
import type { OperatorRun, OperatorContext } from '../base/operator-run.js';
import { lateHandler, type LateHandler } from '../watermarks/late.js';
import { discoverProducers, Producer } from '../progress/producer.js';
import type { Query, Store } from './store.js';
import type { TimeListener, TimeService, TimeServiceFactory } from '../watermarks/time-service.js';

export type StoreFactory = (query: Query, emitter: Emitter) => Store;

/** One subscription of a window operator: events and time go in, and the store's results come out. */
export class WindowRun implements OperatorRun, TimeListener {
  readonly #query: Query;
  readonly #context: OperatorContext<AnyResult>;
  /** Absent with grouping sets. */
  readonly #onlyKey: Reader | undefined;
  readonly #producer: Producer;
  readonly #emitter: Emitter;
  readonly #store: Store;
  readonly #time: TimeService;
  readonly #late: LateHandler;
  /** Rings for early results and triggers' processing-time timers. Absent if there can be none. */
  readonly #alarm: Alarm | undefined;
  #earlyDue = Infinity;

  constructor(
    query: Query,
    context: OperatorContext<AnyResult>,
    makeStore: StoreFactory,
    makeTimeService: TimeServiceFactory,
  ) {
    this.#query = query;
    this.#context = context;
    if (query.keying.readers.length === 1) this.#onlyKey = query.keying.readers[0];
    this.#producer = new Producer(context);
    this.#emitter = new Emitter(query, this.#producer);
    this.#store = makeStore(query, this.#emitter);
    this.#producer.mergedEnd = this.#store.mergedEnd?.bind(this.#store);
    const remedies = this.#store.lateRemedies ?? 'outOfOrder or allowedLateness';
    this.#late = lateHandler(query.name, query.onLate, remedies, (time) => this.#time.lateCause?.(time));
    if (query.early ?? query.trigger)
      this.#alarm = new Alarm(query.clock, () => context.guard(() => this.#ring()));
    this.#time = makeTimeService(this, context);
  }

  get due(): number {
    return Math.min(this.#store.due, this.#producer.due);
  }

  connect(subscribe: () => void): void {
    this.#time.start?.();
    discoverProducers(this.#time.upstream, subscribe);
  }

  // Kept short, like all that it calls for an ordinary event, so that V8 inlines the whole path.
  // The path compares with `undefined`, which takes one instruction where a truth test takes several.
  next(event: unknown): void {
    const timeService = this.#time;
    const time = timeService.timeOf(event);
    if (time !== time) return;
    const key = this.#onlyKey;
    const taken = key === undefined ? this.#addToSets(event, time) : this.#store.add(key(event), event, time);
    if (!taken) this.#drop(event, time);
    const timed = this.#alarm !== undefined;
    if (timed) this.#showEarly();
    timeService.passed(event, time);
    if (timed || this.#producer.unsettled) this.#settle();
  }

  advance(watermark: number, now = -Infinity): void {
    if (watermark <= this.#emitter.watermark && now === -Infinity) return;
    this.#move(watermark, now);
    this.#settle();
  }

  complete(): void {
    this.#move(Infinity, Infinity);
    this.#producer.close();
    this.#context.complete();
  }

  dispose(): void {
    this.#alarm?.stop();
    this.#time.stop();
  }

  ended(): void {
    this.#producer.close();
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
    this.#producer.settle(watermark, watermark === Infinity ? watermark : watermark - lateness);
  }
}
