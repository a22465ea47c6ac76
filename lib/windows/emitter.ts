import { toKey, type KeyId } from '../base/key-id.js';
import type { AnyResult, TimeWindow } from '../base/window.js';
import { processor, type StateHolder } from './process.js';
import type { Producer } from '../progress/producer.js';
import type { Query } from './store.js';

/** Knows what time it is for one subscription, and turns accumulators into results. */
export class Emitter {
  watermark = -Infinity;
  /** The watermark before the move in progress; between moves, the same as `watermark`. */
  previous = -Infinity;
  readonly #query: Query;
  readonly #producer: Producer;
  readonly #process: ReturnType<typeof processor> | undefined;

  constructor(query: Query, producer: Producer) {
    this.#query = query;
    this.#producer = producer;
    this.#process = query.process && processor(query.process, this);
  }

  get processingTime(): number {
    return this.#query.clock.now();
  }

  isExpired(end: number): boolean {
    return end + this.#query.lateness <= this.watermark;
  }

  hasResult(accumulator: unknown): boolean {
    const { having } = this.#query;
    return having === undefined || having(accumulator);
  }

  emit(
    start: number,
    end: number,
    id: KeyId,
    accumulator: unknown,
    holder?: StateHolder,
    replaces?: TimeWindow[],
  ): void {
    if (!this.hasResult(accumulator)) return;
    const result: AnyResult = {
      window: { start, end },
      key: toKey(id),
      value: this.#query.fold.result(accumulator),
      timing: end > this.watermark ? 'early' : end > this.previous ? 'onTime' : 'late',
      final: this.isExpired(end),
    };
    if (replaces !== undefined) result.replaces = replaces;
    if (this.#process !== undefined) result.value = this.#process(result, id, holder);
    this.#producer.emit(result);
  }
}
