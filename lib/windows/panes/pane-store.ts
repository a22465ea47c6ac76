// The general way to hold windows, as in Flink's WindowOperator: one pane for each key and window, and a
// timer queue that says which pane has work next. It serves any assigner, trigger and evictor, but an event
// costs as much as it has windows. In a hop of 30 by 10, an event at 25 updates [0,30), [10,40) and [20,50).

import { canMerge, type Fold } from '../../aggregators/aggregator.js';
import type { WindowAssigner } from '../../assigners/assigner.js';
import type { KeyId } from '../../base/key-id.js';
import { KeyMap } from '../../base/key-map.js';
import type { TimeWindow } from '../../base/window.js';
import { Heap, trackSlot } from '../../time/heap.js';
import {
  blankMemory,
  FIRE,
  flagsOf,
  isBlank,
  MemoryContext,
  PURGE,
  runTimers,
  type TriggerMemory,
} from '../../triggers/context.js';
import type { Emitter } from '../emitter.js';
import type { EmptyWindows } from '../empty-windows.js';
import { logging, replay, type EventLog } from './event-log.js';
import { StateCounter } from '../state-counter.js';
import { comparePanes, findPane, insertPane, Pane, removePane, type KeyPanes } from './pane.js';
import type { Query, Store } from '../store.js';

export class PaneStore implements Store {
  protected readonly query: Query;
  protected readonly keys = new KeyMap<KeyPanes>();
  /** What panes accumulate with: the aggregator, or a log of the events. */
  protected readonly fold: Fold;
  /** For `early`: the panes with events that no early result has shown, and the latest such time. */
  protected readonly changes = new Map<Pane, number>();
  readonly #emitter: Emitter;
  readonly #assigner: WindowAssigner;
  readonly #empties: EmptyWindows | undefined;
  readonly #counter: StateCounter;
  /** Holds every pane, no later than its next work, so that a growing session need not be moved. */
  readonly #queue = new Heap<Pane>(trackSlot);
  readonly #clockQueue = new Heap<Pane>((pane, slot) => (pane.clockSlot = slot));
  #serial = 0;

  constructor(query: Query, emitter: Emitter, assigner: WindowAssigner, empties?: EmptyWindows) {
    this.query = query;
    this.fold = query.evictor || (assigner.merging && !canMerge(query.fold)) ? logging() : query.fold;
    this.#emitter = emitter;
    this.#assigner = assigner;
    this.#empties = empties;
    this.#counter = new StateCounter(query, this);
  }

  get changed(): boolean {
    return this.changes.size > 0;
  }

  get due(): number {
    return Math.min(this.#queue.due, this.#empties?.due ?? Infinity);
  }

  get clockDue(): number {
    return this.#clockQueue.due;
  }

  add(id: KeyId, event: unknown, time: number): boolean {
    const windows = this.#assigner.assign(event, time);
    let taken = false;
    for (let index = 0; index < windows.length; index++) {
      const pane = this.paneFor(id, windows[index] as TimeWindow);
      if (!pane) continue;
      taken = true;
      this.#fill(pane, event, time);
    }
    if (taken) this.#empties?.note(time, this.#emitter.watermark);
    return taken || !windows.length;
  }

  advance(now: number): void {
    const { watermark, previous } = this.#emitter;
    const moved = watermark > previous;
    if (!(moved && this.due <= watermark) && this.clockDue > now) return;

    const blanks = moved && this.#empties && this.#fillGaps(this.#empties);
    const due: Pane[] = [];
    while (moved && this.#queue.hasDue(watermark)) {
      const next = this.#dueOf(this.#queue.items[0] as Pane, previous);
      if (next <= watermark) due.push(this.#queue.remove());
      else this.#queue.retime(0, next);
    }
    while (this.#clockQueue.hasDue(now)) {
      const pane = this.#clockQueue.remove();
      if (pane.slot >= 0) due.push(pane);
    }
    for (const pane of due.sort(comparePanes)) {
      if (blanks && blanks.has(pane))
        this.#emitter.emit(pane.start, pane.end, pane.keyPanes.id, this.query.fold.create(), pane);
      else this.#act(pane, this.#onTime(pane, now));
      if (this.#emitter.isExpired(pane.end)) this.#expire(pane);
      else this.#schedule(pane);
    }
  }

  fireEarly(): void {
    const shownUpTo = new Map<KeyPanes, number>();
    for (const [pane, latest] of [...this.changes].sort(([a], [b]) => comparePanes(a, b))) {
      const shown = shownUpTo.get(pane.keyPanes);
      // Events beyond the window that their key has just shown wait for the next call.
      if (shown !== undefined && latest >= shown) continue;
      this.changes.delete(pane);
      if (shown !== undefined || pane.end <= this.#emitter.watermark || !pane.filled) continue;
      shownUpTo.set(pane.keyPanes, pane.end);
      this.#fire(pane, false);
    }
  }

  heldEvents(): number {
    const held = (pane: Pane): number => (pane.filled && this.fold.heldEvents?.(pane.accumulator)) || 0;
    return this.#queue.items.reduce((events, pane) => events + held(pane), 0);
  }

  /** The pane that takes an event of this window; none if it has expired. */
  protected paneFor(id: KeyId, window: TimeWindow): Pane | undefined {
    return findPane(this.keys.get(id)?.root, window) ?? this.open(id, window);
  }

  protected open(id: KeyId, window: TimeWindow): Pane | undefined {
    return this.#emitter.isExpired(window.end) ? undefined : this.#create(id, window);
  }

  protected contextOf(pane: Pane, window: TimeWindow = pane): MemoryContext {
    return new MemoryContext((pane.memory ??= blankMemory()), window, this.#emitter);
  }

  protected free(pane: Pane): void {
    const { keyPanes } = pane;
    if (pane.slot >= 0) this.#queue.remove(pane.slot);
    if (pane.clockSlot >= 0) this.#clockQueue.remove(pane.clockSlot);
    if (this.changes.size) this.changes.delete(pane);
    keyPanes.root = removePane(keyPanes.root as Pane, pane);
    if (!keyPanes.root) this.keys.delete(keyPanes);
    this.#counter.countWindows(-1);
  }

  #expire(pane: Pane): void {
    this.query.trigger?.clear?.(this.contextOf(pane));
    this.free(pane);
  }

  #create(id: KeyId, window: TimeWindow): Pane {
    this.#counter.countWindows(1);
    const keyPanes = this.keys.get(id) ?? this.keys.add({ id, root: undefined });
    const pane = new Pane(keyPanes, window, this.#serial++);
    keyPanes.root = insertPane(keyPanes.root, pane);
    return pane;
  }

  #fill(pane: Pane, event: unknown, time: number): void {
    const { fold } = this;
    const { trigger, early } = this.query;
    pane.accumulator = fold.add(pane.filled ? pane.accumulator : fold.create(), event, time);
    pane.filled = true;
    const isOpen = pane.end > this.#emitter.watermark;
    if (early && isOpen) this.changes.set(pane, Math.max(time, this.changes.get(pane) ?? time));
    if (trigger) this.#act(pane, flagsOf(trigger.onElement(event, time, this.contextOf(pane))));
    else if (!isOpen) this.#fire(pane, true);
    this.#schedule(pane);
    this.#counter.countEvent();
  }

  /** What the trigger says about the move in progress. */
  #onTime(pane: Pane, now: number): number {
    const { trigger, lateness, onClock } = this.query;
    const { watermark, previous } = this.#emitter;
    if (!trigger) return previous < pane.end && pane.end <= watermark ? FIRE : 0;
    // Timers past the expiry die with the window, except that the end of time runs them all.
    const last = watermark < Infinity ? pane.end + lateness : Infinity;
    const context = this.contextOf(pane);
    return runTimers(
      trigger,
      pane.memory as TriggerMemory,
      context,
      (time) => watermark > previous && time <= Math.min(watermark, last),
      (time) => time <= (onClock ? Math.min(now, last) : now),
    );
  }

  #act(pane: Pane, flags: number): void {
    if (flags & FIRE && pane.filled) this.#fire(pane, true);
    if (flags & PURGE) {
      pane.accumulator = undefined;
      pane.filled = false;
    }
  }

  /** An early result does not evict for good, so that asking for one changes no other. */
  #fire(pane: Pane, evicts: boolean): void {
    const { start, end, replaces } = pane;
    const { fold, evictor } = this.query;
    let total = pane.accumulator;
    if (this.fold !== fold) {
      const { watermark, processingTime } = this.#emitter;
      let left: EventLog;
      [total, left] = replay(total as EventLog, fold, evictor, {
        window: { start, end },
        watermark,
        processingTime,
      });
      if (evicts) {
        pane.accumulator = left;
        pane.filled = left.events.length > 0;
      }
    }
    if (!this.#emitter.hasResult(total)) return;
    pane.emitted = true;
    pane.replaces = undefined;
    this.#emitter.emit(start, end, pane.keyPanes.id, total, pane, replaces);
  }

  #dueOf(pane: Pane, watermark: number): number {
    const due = pane.end > watermark ? pane.end : pane.end + this.query.lateness;
    return pane.memory ? Math.min(due, pane.memory.eventTimers[0] ?? due) : due;
  }

  #schedule(pane: Pane): void {
    const { memory } = pane;
    if (memory) {
      // An endless window never expires, so it goes as soon as it has nothing to remember.
      if (pane.end === Infinity && !pane.filled && !pane.state && isBlank(memory)) {
        this.#expire(pane);
        return;
      }
      const clockDue = memory.processingTimers[0];
      if (pane.clockSlot >= 0 && this.#clockQueue.dueAt(pane.clockSlot) !== clockDue)
        this.#clockQueue.remove(pane.clockSlot);
      if (pane.clockSlot < 0 && clockDue !== undefined) this.#clockQueue.push(pane, clockDue);
    }
    const due = this.#dueOf(pane, this.#emitter.watermark);
    if (pane.slot < 0) this.#queue.push(pane, due);
    else if (this.#queue.dueAt(pane.slot) > due) this.#queue.retime(pane.slot, due);
  }

  /** Makes a pane for each window that `emitEmpty` owes. */
  #fillGaps(empties: EmptyWindows): Set<Pane> {
    const blanks = new Set<Pane>();
    for (const window of empties.closing(this.#emitter.watermark)) {
      for (const id of empties.ids) {
        if (findPane(this.keys.get(id)?.root, window)) continue;
        empties.countResult();
        const pane = this.#create(id, window);
        this.#queue.push(pane, window.end);
        blanks.add(pane);
      }
    }
    return blanks;
  }
}
