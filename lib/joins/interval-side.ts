import { toKey, type KeyId } from '../base/key-id.js';
import { KeyMap } from '../base/key-map.js';
import type { Limits } from '../base/limits.js';
import { Heap, trackSlot } from '../time/heap.js';
import { TimeOrderedList, type Position } from './time-ordered-list.js';

/** Lower than the usual ones, so that they trip within a 1 GB heap: each key has a sorted list of its own. */
export const INTERVAL_LIMITS: Limits = { windows: 1e6, events: 4e6 };

/** Marks a held event of an outer side that has had a match. The others are held bare, to save memory. */
class Matched {
  constructor(readonly event: unknown) {}
}

/** One key's held events. */
export class KeyEvents extends TimeOrderedList<unknown> {
  /** Its place in the queue of keys. */
  slot = -1;

  constructor(readonly id: KeyId) {
    super();
  }
}

/** The events that one side of an interval join holds: by key for matching, and by time for freeing. */
export class IntervalSide {
  readonly byKey = new KeyMap<KeyEvents>();
  /** The keys, each due at the deadline of its earliest event. */
  readonly queue = new Heap<KeyEvents>(trackSlot);
  eventCount = 0;
  completed = false;
  /** An event's deadline is its time plus this. */
  readonly lifetime: number;

  /** `low` and `high` bound a match's time minus an event's own. */
  constructor(
    readonly low: number,
    readonly high: number,
    readonly isOuter: boolean,
  ) {
    // An event is not reported as unmatched before its own time.
    this.lifetime = isOuter ? Math.max(high, 0) : high;
  }

  /** The deadline that comes next. An event is held until the watermark is past its deadline. */
  get deadline(): number {
    return this.queue.due;
  }

  hold(id: KeyId, event: unknown, time: number, hasMatched: boolean): void {
    const events = this.byKey.get(id) ?? this.byKey.add(new KeyEvents(id));
    const isEarliest = time < events.firstTime;
    events.insert(time, hasMatched && this.isOuter ? new Matched(event) : event);
    this.eventCount++;
    if (events.slot < 0) this.queue.push(events, time + this.lifetime);
    else if (isEarliest) this.queue.retime(events.slot, time + this.lifetime);
  }

  /** Gives a held event for a pair, and notes that it is no longer owed a result of its own. */
  matchAt(events: KeyEvents, position: Position): unknown {
    const held = events.valueAt(position);
    if (!this.isOuter) return held;
    if (held instanceof Matched) return held.event;
    events.replaceAt(position, new Matched(held));
    return held;
  }

  /** A key's events in time order. Only an outer side knows which have matched. */
  eventsOf(events: KeyEvents): { event: unknown; time: number; hasMatched: boolean }[] {
    return Array.from(events.entries(), ([time, held]) =>
      held instanceof Matched
        ? { event: held.event, time, hasMatched: true }
        : { event: held, time, hasMatched: false },
    );
  }

  /** Frees the event whose deadline comes next, and reports it if it is owed a result of its own. */
  freeNext(unmatched: (key: unknown, event: unknown, deadline: number) => void): void {
    const { deadline, queue } = this;
    const events = queue.items[0] as KeyEvents;
    const held = events.shift();
    this.eventCount--;
    if (events.size > 0) queue.retime(0, events.firstTime + this.lifetime);
    else this.byKey.delete(queue.remove());
    if (this.isOuter && !(held instanceof Matched)) unmatched(toKey(events.id), held, deadline);
  }
}
