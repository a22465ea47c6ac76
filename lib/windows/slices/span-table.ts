import type { KeyId } from '../../base/key-id.js';
import { KeyMap } from '../../base/key-map.js';
import { Heap } from '../../time/heap.js';
import type { StateHolder } from '../process.js';

export interface Cell extends StateHolder {
  readonly id: KeyId;
  accumulator: unknown;
}

/** A slice or a window, with an accumulator for each key that has events in it. */
export class Span extends KeyMap<Cell> {
  start = -Infinity;
  end = -Infinity;
}

/** Spans that can be found by their end, and that leave in order of a due time. */
export class SpanTable extends Heap<Span> {
  readonly #byEnd = new Map<number, Span>();

  find(end: number): Span | undefined {
    return this.#byEnd.get(end);
  }

  create(start: number, end: number, due: number): Span {
    const span = new Span();
    span.start = start;
    span.end = end;
    this.#byEnd.set(end, span);
    this.push(span, due);
    return span;
  }

  take(): Span {
    const span = this.remove();
    this.#byEnd.delete(span.end);
    return span;
  }
}
