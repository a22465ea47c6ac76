import type { Layout } from '../assigners/layout.js';
import type { KeyId } from '../base/key-id.js';
import type { Limit } from '../base/limits.js';
import type { TimeWindow } from '../base/window.js';

/** The windows that `emitEmpty` fills in: from the first event's onwards. */
export class EmptyWindows {
  /** The end of the next one to close; `Infinity` before the first event. */
  due = Infinity;
  #latest = -Infinity;
  #emitted = 0;
  readonly #layout: Layout;
  readonly #limit: Limit;

  constructor(
    readonly ids: readonly KeyId[],
    layout: Layout,
    limit: Limit,
  ) {
    this.#layout = layout;
    this.#limit = limit;
  }

  /** Notes an event that a window took. */
  note(time: number, watermark: number): void {
    this.#latest = Math.max(this.#latest, time);
    this.due = Math.min(this.due, this.#layout.ends.next(Math.max(time, watermark)));
  }

  /** The windows that close as time reaches `watermark`. The end of time closes none past the last event's. */
  *closing(watermark: number): Iterable<TimeWindow> {
    this.#emitted = 0;
    while (this.due <= watermark && this.due < Infinity) {
      const end = this.due;
      const start = this.#layout.startOf(end);
      if (watermark === Infinity && start > this.#latest) return;
      this.due = this.#layout.ends.next(end);
      yield { start, end };
    }
  }

  countResult(): void {
    if (++this.#emitted > this.#limit.most) this.#limit.exceeded('Look for a wrong timestamp (see maxAhead)');
  }
}
