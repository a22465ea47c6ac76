// The stored form of what `live` or `early` has yet to show, for windows that are made of slices.
import type { LiveSlices } from '../../../windows/slices/live-slices.js';
import type { SliceStore } from '../../../windows/slices/slice-store.js';
import type { WindowRun } from '../../../windows/window-run.js';
import { compact, fields, listOf, optional, type Shape } from '../../shapes.js';
import { keyShape, saveKey } from '../keys.js';
import type { GridShapes } from './grid.js';
import type { HeldEvent, Restoring } from './store-format.js';

const liveOf = (store: SliceStore, run: WindowRun): LiveSlices | undefined =>
  run.query.live ? (store.changes as LiveSlices) : undefined;

const finite = (time: number | undefined): number | undefined => (Number.isFinite(time) ? time : undefined);

export function saveSliceChanges(store: SliceStore, run: WindowRun): unknown {
  if (!store.changes) return undefined;
  const live = liveOf(store, run);
  return compact({
    changes: [...store.changes.keys.values()].map(({ id, slices }) => ({
      key: saveKey(id),
      starts: [...slices],
    })),
    newestSlice: finite(live?.newest),
    shownUpTo: finite(live?.shownUpTo),
  });
}

/** If `live` or `early` is new, all that is `held` has yet to be shown. */
export function sliceChangesShape(
  store: SliceStore,
  grid: GridShapes,
  { run, sameTicks }: Restoring,
): Shape<(held: Iterable<HeldEvent>) => void> {
  const { changes } = store;
  const stateShape = fields({
    changes: listOf(fields({ key: keyShape(run.query.keying), starts: listOf(grid.sliceStart) })),
    newestSlice: optional(grid.sliceStart),
    shownUpTo: optional(grid.windowEnd),
  });
  return (stored) => {
    if (!changes) return () => undefined;
    if (!sameTicks) {
      return (held) => {
        for (const [id, start] of held) changes.note(id, start);
      };
    }
    const state = stateShape(stored);
    return () => {
      const live = liveOf(store, run);
      if (live) {
        live.newest = state.newestSlice ?? -Infinity;
        live.shownUpTo = state.shownUpTo ?? -Infinity;
      }
      for (const { key, starts } of state.changes) {
        for (const start of starts) changes.note(key, start);
      }
    };
  };
}
