// Sessions have no fixed bounds: each event brings a window of its own, which merges with those of its key
// that it overlaps or touches. With a gap of 5, events at 0 and 8 make [0,5) and [8,13), and one at 4 joins
// them into [0,13). If results for the two are already out, the next result names them in `replaces`.

import type { MergingFold } from '../../aggregators/aggregator.js';
import type { KeyId } from '../../base/key-id.js';
import type { TimeWindow } from '../../base/window.js';
import { PaneStore } from './pane-store.js';
import type { Pane } from './pane.js';

function topmostTouching(node: Pane | undefined, window: TimeWindow): Pane | undefined {
  while (node && (window.start > node.end || window.end < node.start)) {
    node = window.start > node.end ? node.right : node.left;
  }
  return node;
}

/** Adds, in time order, the panes that overlap or touch a window. A key's panes never touch each other. */
function collectTouching(node: Pane | undefined, window: TimeWindow, found: Pane[]): Pane[] {
  if (!node) return found;
  if (window.start < node.start) collectTouching(node.left, window, found);
  if (window.start <= node.end && node.start <= window.end) found.push(node);
  return window.end > node.end ? collectTouching(node.right, window, found) : found;
}

/** Copies the smaller into the larger, or history that comes newest page first would take quadratic time. */
function mergeCheaply(fold: MergingFold, earlier: unknown, later: unknown): unknown {
  const laterIsLarger = fold.heldEvents && fold.heldEvents(later) > fold.heldEvents(earlier);
  return fold.copies && laterIsLarger ? fold.merge(later, earlier) : fold.merge(earlier, later);
}

/** Panes that merge, as sessions do. The earliest of them grows in place and absorbs the others. */
export class MergingStore extends PaneStore {
  mergedEnd(id: KeyId, window: TimeWindow): number | undefined {
    const pane = topmostTouching(this.keys.get(id)?.root, window);
    return pane?.replaces && pane.end;
  }

  protected override isWindowLate(id: KeyId, window: TimeWindow): boolean {
    return super.isWindowLate(id, window) && !topmostTouching(this.keys.get(id)?.root, window);
  }

  protected override paneFor(id: KeyId, window: TimeWindow): Pane | undefined {
    const pane = topmostTouching(this.keys.get(id)?.root, window);
    // Lateness is judged after merging, and a pane that is still here has not expired.
    if (!pane) return this.open(id, window);
    const earlier = window.start < pane.start;
    const later = window.end > pane.end;
    if (!earlier && !later) return pane;
    // Any other pane that the window touches is below this one.
    if (this.query.trigger || (earlier && pane.left) || (later && pane.right)) {
      return this.#merge(collectTouching(pane, window, []) as [Pane, ...Pane[]], window);
    }
    return this.#grow(pane, window);
  }

  #merge(panes: [Pane, ...Pane[]], window: TimeWindow): Pane {
    const { trigger } = this.query;
    const contexts =
      trigger && panes.map((pane) => this.contextOf(pane, { start: pane.start, end: pane.end }));
    const [pane, ...others] = panes;
    pane.memory = undefined;
    for (const other of others) this.free(other);
    this.#grow(pane, window);
    for (const other of others) this.#absorb(pane, other);
    if (contexts) {
      trigger.onMerge?.(
        contexts.map((context) => context.state),
        this.contextOf(pane),
      );
      // Only now, since clearing may change the states that the merge reads.
      for (const context of contexts) trigger.clear?.(context);
    }
    return pane;
  }

  #absorb(pane: Pane, other: Pane): void {
    this.#grow(pane, other);
    const replaced = this.#retire(other);
    if (replaced) pane.replaces = [...(pane.replaces ?? []), ...replaced];
    if (other.state) pane.state = new Map([...other.state, ...(pane.state ?? [])]);
    if (!other.filled) return;
    pane.accumulator = pane.filled
      ? mergeCheaply(this.fold as MergingFold, pane.accumulator, other.accumulator)
      : other.accumulator;
    pane.filled = true;
  }

  #grow(pane: Pane, window: TimeWindow): Pane {
    pane.replaces = this.#retire(pane);
    pane.start = Math.min(pane.start, window.start);
    pane.end = Math.max(pane.end, window.end);
    return pane;
  }

  /** The emitted windows that a pane stands for, as its own bounds are about to go. */
  #retire(pane: Pane): TimeWindow[] | undefined {
    if (!pane.emitted) return pane.replaces;
    pane.emitted = false;
    pane.provisional = undefined;
    return [{ start: pane.start, end: pane.end }];
  }
}
