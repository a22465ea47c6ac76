import type { WindowAssigner } from '../assigners/assigner.js';
import type { Options } from '../base/options.js';
import { MergingStore } from './panes/merging-store.js';
import { PaneStore } from './panes/pane-store.js';
import type { StoreFactory } from './window-run.js';
import { checkTrigger } from '../triggers/context.js';

/** Panes for windows that lie on no grid. */
export function assignerStore(options: Options, assigner: WindowAssigner): StoreFactory {
  const trigger = options.optional('trigger', checkTrigger);
  if (assigner.merging && trigger && !trigger.onMerge)
    options.fail('trigger', 'needs an onMerge method, as these windows merge');
  const Store = assigner.merging ? MergingStore : PaneStore;
  return (query, emitter) => new Store(query, emitter, assigner);
}
