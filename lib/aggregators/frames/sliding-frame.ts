import { canMerge, type Fold } from '../aggregator.js';
import { EventQueue } from './event-queue.js';
import type { Frame } from './frame.js';
import { PartialTotals } from './partial-totals.js';

/** Up to this many events, adding them all up again is as fast as keeping partial totals, and lighter. */
const FEW_EVENTS = 16;

/** A frame that keeps its events, so that the oldest can leave. */
export class SlidingFrame implements Frame {
  readonly queue = new EventQueue();
  /** Absent while each total is added up from the events. */
  partials: PartialTotals | undefined;
  readonly #fold: Fold;

  constructor(fold: Fold) {
    this.#fold = fold;
  }

  get heldEvents(): number {
    return this.queue.size;
  }

  push(event: unknown, time: number): void {
    this.queue.push(event, time);
  }

  keepLast(count: number): void {
    const { queue } = this;
    while (queue.size > count) queue.shift();
  }

  keepFrom(time: number): void {
    const { queue } = this;
    while (queue.size > 0 && queue.timeAt(queue.start) < time) queue.shift();
  }

  total(): unknown {
    const fold = this.#fold;
    const { queue } = this;
    // A merge that copies every value is no faster than adding them again.
    if (queue.size > FEW_EVENTS && canMerge(fold) && !(fold.copies && fold.heldEvents)) {
      this.partials ??= new PartialTotals(fold, queue, queue.end);
      return this.partials.total();
    }
    this.partials = undefined;
    return queue.addTo(fold.create(), fold, queue.start, queue.end);
  }
}
