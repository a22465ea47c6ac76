// In a hop of 1h by 1s, an event is in 3,600 windows. Rather than update them all, this store adds it to one
// accumulator, that of its slice, and merges slices when a window closes. In a hop of 30 by 10:
//
//   slices    [0,10)=2  [10,20)=1  [20,30)=4  [30,40)=1
//   windows   [0,30) = 2+1+4       [10,40) = 1+4+1
//
// A slice is open until its first window closes. If windows overlap, it then passes to each key's sliding
// aggregate, for the windows still to come. A window that fired is kept apart, whole, for as long as
// lateness is allowed, so a late result costs one merge.

import type { MergingFold } from '../../aggregators/aggregator.js';
import type { Layout } from '../../assigners/layout.js';
import type { KeyId } from '../../base/key-id.js';
import { KeyMap } from '../../base/key-map.js';
import type { SlidingAggregate, SlidingAggregateClass } from '../../aggregators/sliding/sliding-aggregate.js';
import type { Emitter } from '../emitter.js';
import type { EmptyWindows } from '../empty-windows.js';
import { StateCounter } from '../state-counter.js';
import { SliceChanges } from './slice-changes.js';
import { Span, SpanTable, type Cell } from './span-table.js';
import type { Query, Store } from '../store.js';

export class SliceStore implements Store {
  readonly clockDue = Infinity;
  readonly #query: Query;
  readonly #fold: MergingFold;
  readonly #layout: Layout;
  readonly #emitter: Emitter;
  readonly #counter: StateCounter;
  readonly #Sliding: SlidingAggregateClass | undefined;
  readonly #empties: EmptyWindows | undefined;
  readonly #changes: SliceChanges | undefined;
  /** Due when their first window closes. */
  readonly #open = new SpanTable();
  /** Due when they expire. */
  readonly #kept = new SpanTable();
  /** None is empty, and all that they hold is in the window that ends at `#nextWindowEnd`. */
  readonly #aggregates = new KeyMap<SlidingAggregate>();
  #nextWindowEnd = Infinity;
  /** The two open slices last used: disorder mostly straddles one boundary. */
  #current = new Span();
  #previous = this.#current;

  constructor(
    query: Query,
    emitter: Emitter,
    layout: Layout,
    empties: EmptyWindows | undefined,
    Sliding: SlidingAggregateClass | undefined,
  ) {
    this.#query = query;
    this.#fold = query.fold as MergingFold;
    this.#layout = layout;
    this.#emitter = emitter;
    this.#counter = new StateCounter(query, this);
    this.#Sliding = layout.overlaps ? Sliding : undefined;
    this.#empties = empties;
    if (query.early) this.#changes = new SliceChanges(layout);
  }

  get changed(): boolean {
    return this.#changes?.any ?? false;
  }

  get due(): number {
    return Math.min(this.#open.due, this.#nextWindowEnd, this.#kept.due, this.#empties?.due ?? Infinity);
  }

  add(id: KeyId, event: unknown, time: number): boolean {
    let slice = this.#current;
    if (time < slice.start || time >= slice.end) {
      slice = this.#previous;
      if (time < slice.start || time >= slice.end) return this.#addElsewhere(id, event, time);
    }
    const cell = slice.get(id) ?? this.#addCell(slice, id);
    cell.accumulator = this.#fold.add(cell.accumulator, event, time);
    this.#counter.countEvent();
    this.#changes?.note(id, slice.start);
    return true;
  }

  advance(): void {
    const { watermark } = this.#emitter;
    if (this.due > watermark) return;
    this.#current = this.#previous = new Span();
    if (this.#empties) {
      for (const { end } of this.#empties.closing(watermark)) this.#close(end, this.#empties);
    }
    this.#closeUpTo(watermark);
    while (this.#kept.hasDue(watermark)) this.#counter.countWindows(-this.#kept.take().size);
  }

  fireEarly(): void {
    const fold = this.#fold;
    for (const { id, end } of this.#changes?.take(this.#emitter.watermark) ?? []) {
      const start = this.#layout.startOf(end);
      let total = this.#aggregates.get(id)?.read(start) ?? fold.create();
      for (const slice of this.#Sliding ? this.#open.items : [this.#open.find(end) as Span]) {
        const cell = slice.start >= start && slice.end <= end && slice.get(id);
        if (cell) total = fold.merge(total, cell.accumulator);
      }
      // `windowState` has to last from here to the window's expiry.
      this.#emitter.emit(start, end, id, total, this.#query.process && this.#keptCell(start, end, id));
    }
  }

  heldEvents(): number {
    let events = 0;
    for (const span of [...this.#open.items, ...this.#kept.items]) {
      for (const cell of span.values()) events += this.#fold.heldEvents?.(cell.accumulator) ?? 0;
    }
    for (const aggregate of this.#aggregates.values()) events += aggregate.heldEvents();
    return events;
  }

  #addCell(span: Span, id: KeyId): Cell {
    this.#counter.countWindows(1);
    return span.add({ id, accumulator: this.#fold.create() });
  }

  #addElsewhere(id: KeyId, event: unknown, time: number): boolean {
    const layout = this.#layout;
    const { watermark } = this.#emitter;
    const sliceEnd = layout.sliceEnd(time);
    let slice = this.#open.find(sliceEnd);
    if (!slice) {
      const firstEnd = layout.ends.next(time);
      if (layout.startOf(firstEnd) > time) return true;
      if (firstEnd <= watermark) return this.#addBehind(id, event, time);
      slice = this.#open.create(layout.sliceStart(time), sliceEnd, firstEnd);
      this.#empties?.note(time, watermark);
    }
    this.#previous = this.#current;
    this.#current = slice;
    return this.add(id, event, time);
  }

  /** For an event whose first window has closed. */
  #addBehind(id: KeyId, event: unknown, time: number): boolean {
    const layout = this.#layout;
    const fold = this.#fold;
    const { watermark } = this.#emitter;
    if (watermark === Infinity) return false;
    let end = layout.ends.next(Math.max(time, watermark - this.#query.lateness));
    let start = layout.startOf(end);
    if (start > time) return false;

    const lone = fold.add(fold.create(), event, time);
    for (; start <= time && end <= watermark; start = layout.startOf((end = layout.ends.next(end)))) {
      const cell = this.#keptCell(start, end, id);
      cell.accumulator = fold.merge(cell.accumulator, lone);
      this.#emitter.emit(start, end, id, cell.accumulator, cell);
    }
    if (start <= time) {
      const slice = layout.sliceStart(time);
      this.#handOver(id, slice, lone);
      this.#nextWindowEnd = end;
      this.#changes?.note(id, slice);
    }
    this.#empties?.note(time, watermark);
    this.#counter.countEvent();
    return true;
  }

  #handOver(id: KeyId, slice: number, accumulator: unknown): void {
    const aggregate =
      this.#aggregates.get(id) ??
      this.#aggregates.add(new (this.#Sliding as SlidingAggregateClass)(id, this.#fold));
    const { size } = aggregate;
    aggregate.insert(slice, accumulator);
    this.#counter.countWindows(aggregate.size - size);
  }

  #keptCell(start: number, end: number, id: KeyId): Cell {
    const window = this.#kept.find(end) ?? this.#kept.create(start, end, end + this.#query.lateness);
    return window.get(id) ?? this.#addCell(window, id);
  }

  /** Visits only the windows that hold events. */
  #closeUpTo(watermark: number): void {
    for (;;) {
      const end = Math.min(this.#open.due, this.#nextWindowEnd);
      if (end > watermark || end === Infinity) return;
      this.#close(end);
    }
  }

  #close(end: number, empties?: EmptyWindows): void {
    const emitter = this.#emitter;
    const start = this.#layout.startOf(end);
    const keeps = !emitter.isExpired(end) || this.#kept.find(end);
    const fire = (id: KeyId, accumulator: unknown): void => {
      const cell = keeps ? this.#keptCell(start, end, id) : undefined;
      if (cell) cell.accumulator = accumulator;
      emitter.emit(start, end, id, accumulator, cell);
    };

    let occupied: Span | KeyMap<SlidingAggregate> = this.#aggregates;
    while (this.#open.hasDue(end)) {
      const slice = this.#open.take();
      this.#counter.countWindows(-slice.size);
      if (this.#Sliding)
        for (const cell of slice.values()) this.#handOver(cell.id, slice.start, cell.accumulator);
      else for (const cell of (occupied = slice).values()) fire(cell.id, cell.accumulator);
    }
    for (const aggregate of this.#aggregates.values()) fire(aggregate.id, aggregate.read(start));
    for (const id of empties?.ids ?? []) {
      if (occupied.get(id)) continue;
      empties?.countResult();
      fire(id, this.#fold.create());
    }
    if (this.#aggregates.size) this.#slideTo(this.#layout.ends.next(end));
  }

  #slideTo(end: number): void {
    const start = this.#layout.startOf(end);
    for (const aggregate of this.#aggregates.values()) {
      const { size } = aggregate;
      aggregate.evict(start);
      this.#counter.countWindows(aggregate.size - size);
      if (!aggregate.size) this.#aggregates.delete(aggregate);
    }
    this.#nextWindowEnd = this.#aggregates.size ? end : Infinity;
  }
}
