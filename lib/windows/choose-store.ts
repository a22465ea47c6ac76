import { canMerge } from '../aggregators/aggregator.js';
import type { LayoutFactory } from '../assigners/layout.js';
import type { SlidingAggregateClass } from '../aggregators/sliding/sliding-aggregate.js';
import { EmptyWindows } from './empty-windows.js';
import { PaneStore } from './panes/pane-store.js';
import { SliceStore } from './slices/slice-store.js';
import type { StoreFactory } from './window-run.js';

/** Slices where the query allows them, otherwise panes. `Sliding` serves layouts whose windows overlap. */
export function layoutStore(makeLayout: LayoutFactory, Sliding?: SlidingAggregateClass): StoreFactory {
  return (query, emitter) => {
    const layout = makeLayout(() => query.clock.now());
    const empties = query.emptyKeys && new EmptyWindows(query.emptyKeys, layout, query.limits.emptyWindows);
    return canMerge(query.fold) && !query.trigger && !query.evictor
      ? new SliceStore(query, emitter, layout, empties, Sliding)
      : new PaneStore(query, emitter, layout, empties);
  };
}
