import { canMerge } from '../aggregators/aggregator.js';
import type { LayoutFactory } from '../assigners/layout.js';
import type { SlidingStrategy } from '../aggregators/sliding/sliding-aggregate.js';
import { PaneStore } from './panes/pane-store.js';
import { SliceStore } from './slices/slice-store.js';
import type { StoreFactory } from './window-run.js';

/** Slices where the query allows them, otherwise panes. `sliding` serves layouts whose windows overlap. */
export function layoutStore(makeLayout: LayoutFactory, sliding?: SlidingStrategy): StoreFactory {
  return (query, emitter) => {
    const layout = makeLayout(() => query.clock.now());
    return canMerge(query.fold) && !query.trigger && !query.evictor
      ? new SliceStore(query, emitter, layout, sliding)
      : new PaneStore(query, emitter, layout);
  };
}
