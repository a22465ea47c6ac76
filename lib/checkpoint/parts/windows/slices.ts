// The stored form of windows that are made of slices. In a hop of 20 by 10 with the watermark at 12:
//
//   openSlices     [{ start: 10, keys: ['b', 'a'], accumulators: [4, 1] }]   no window of [10,20) has closed
//   closedSlices   [{ key: 'a', starts: [0], accumulators: [2] }]            [0,10) is still part of [0,20)
//   windows        [{ key: 'a', start: -10, end: 10, accumulator: 2 }]       fired, and kept for lateness
//
// Keys are listed in the order in which their results come.
import { toKey } from '../../../base/key-id.js';
import type { SliceStore } from '../../../windows/slices/slice-store.js';
import type { Span, SpanTable } from '../../../windows/slices/span-table.js';
import type { Restore } from '../../format.js';
import { compact, ensure, fields, listOf, optional, type Shape } from '../../shapes.js';
import { accumulatorFormat, type AccumulatorFormat } from '../accumulators.js';
import { ensureDistinctKeys, keyShape } from '../keys.js';
import { emptyWindowsShape, saveEmptyWindows } from './empty-windows.js';
import { readGrid, saveStagger, type GridShapes } from './grid.js';
import { keyWindowShapes, recoverProvisional, restoreHolder, saveKeyWindow } from './key-window.js';
import { saveSliceChanges, sliceChangesShape } from './slice-changes.js';
import type { HeldEvent, Restoring, StoreFormat } from './store-format.js';

const inOrder = (table: SpanTable): Span[] => [...table.items].sort((a, b) => a.end - b.end);

const isAscending = (times: readonly number[]): boolean =>
  times.every((time, index) => index === 0 || (times[index - 1] as number) < time);

function saveOpenSlices({ open }: SliceStore, { save }: AccumulatorFormat): unknown {
  return inOrder(open).map((slice) => {
    const cells = [...slice.values()];
    return {
      start: slice.start,
      keys: cells.map(({ id }) => toKey(id)),
      accumulators: cells.map(({ accumulator }) => save(accumulator)),
    };
  });
}

function saveClosedSlices({ closed }: SliceStore, { save }: AccumulatorFormat): unknown {
  if (!closed) return undefined;
  return [...closed.values()].map((aggregate) => {
    const slices = aggregate.slices();
    return {
      key: toKey(aggregate.id),
      starts: slices.map(([start]) => start),
      accumulators: slices.map(([, accumulator]) => save(accumulator)),
    };
  });
}

function saveKeptWindows({ kept }: SliceStore, { save }: AccumulatorFormat): unknown {
  return inOrder(kept).flatMap((window) =>
    [...window.values()].map((cell) =>
      compact({ ...saveKeyWindow(cell.id, window, cell), accumulator: save(cell.accumulator) }),
    ),
  );
}

function openSlicesShape(store: SliceStore, grid: GridShapes, { run, watermark }: Restoring): Shape<Restore> {
  const { layout } = grid;
  const slicesShape = listOf(
    fields({
      start: grid.sliceStart,
      keys: listOf(keyShape(run.query.keying)),
      accumulators: listOf(accumulatorFormat(run.query.fold).load),
    }),
  );
  return (stored) => {
    const slices = slicesShape(stored);
    ensure(isAscending(slices.map(({ start }) => start)), 'are out of order');
    for (const { start, keys, accumulators } of slices) {
      ensure(layout.ends.next(start) > watermark, 'has a slice that has closed');
      ensure(keys.length === accumulators.length, 'has more keys than accumulators, or fewer');
      ensureDistinctKeys(keys.map((id) => ({ id })));
    }
    return () => {
      for (const { start, keys, accumulators } of slices) {
        const slice = store.open.create(start, layout.sliceEnd(start), layout.ends.next(start));
        keys.forEach((id, index) => (store.addCell(slice, id).accumulator = accumulators[index]));
      }
    };
  };
}

function closedSlicesShape(store: SliceStore, grid: GridShapes, restoring: Restoring): Shape<Restore> {
  const { run, watermark } = restoring;
  const { closed } = store;
  const keysShape = listOf(
    fields({
      key: keyShape(run.query.keying),
      starts: listOf(grid.sliceStart),
      accumulators: listOf(accumulatorFormat(run.query.fold).load),
    }),
  );
  return (stored) => {
    const keys = optional(keysShape)(stored) ?? [];
    if (keys.length === 0) return () => undefined;
    ensure(closed !== undefined && Number.isFinite(watermark), 'should be empty');
    const nextEnd = grid.layout.ends.next(watermark);
    const nextStart = grid.layout.startOf(nextEnd);
    const isClosed = (start: number): boolean => start >= nextStart && grid.layout.ends.next(start) < nextEnd;
    for (const { starts, accumulators } of keys) {
      ensure(starts.length === accumulators.length, 'has more starts than accumulators, or fewer');
      ensure(isAscending(starts) && starts.every(isClosed), 'has a slice out of its place');
    }
    ensureDistinctKeys(keys.map(({ key }) => ({ id: key })));
    return () => {
      for (const { key, starts, accumulators } of keys) {
        starts.forEach((start, index) => closed.insert(key, start, accumulators[index], nextEnd));
      }
    };
  };
}

function keptWindowsShape(
  store: SliceStore,
  grid: GridShapes,
  { run, watermark }: Restoring,
): Shape<Restore> {
  const windowsShape = listOf(
    fields({
      ...keyWindowShapes(run),
      end: grid.windowEnd,
      accumulator: accumulatorFormat(run.query.fold).load,
    }),
  );
  return (stored) => {
    const windows = windowsShape(stored);
    ensure(
      windows.every(({ start, end }) => start === grid.layout.startOf(end)),
      'has a window of another length',
    );
    return () => {
      for (const window of windows) {
        const cell = store.keptCell(window.start, window.end, window.key);
        cell.accumulator = window.accumulator;
        restoreHolder(cell, window, run);
        if (window.end <= watermark) recoverProvisional(cell, cell.accumulator, run);
      }
    };
  };
}

function* heldEvents({ closed, open }: SliceStore): Iterable<HeldEvent> {
  for (const { id, newest } of closed?.values() ?? []) yield [id, newest];
  for (const slice of inOrder(open)) {
    for (const { id } of slice.values()) yield [id, slice.start];
  }
}

export const sliceStoreFormat: StoreFormat<SliceStore> = {
  save(store, run) {
    const format = accumulatorFormat(run.query.fold);
    return {
      stagger: saveStagger(store.layout),
      openSlices: saveOpenSlices(store, format),
      closedSlices: saveClosedSlices(store, format),
      windows: saveKeptWindows(store, format),
      unshown: saveSliceChanges(store, run),
      emptyWindows: saveEmptyWindows(store.empties, run),
    };
  },

  prepare(stored, store, restoring) {
    const grid = readGrid(stored, store.layout, restoring);
    const restores = fields({
      openSlices: openSlicesShape(store, grid, restoring),
      closedSlices: closedSlicesShape(store, grid, restoring),
      windows: keptWindowsShape(store, grid, restoring),
      unshown: sliceChangesShape(store, grid, restoring),
      emptyWindows: emptyWindowsShape(store, grid, restoring),
    })(stored);
    return () => {
      grid.restore();
      restores.openSlices();
      restores.closedSlices();
      restores.windows();
      restores.unshown(heldEvents(store));
      restores.emptyWindows(heldEvents(store));
      store.counter.countEvent();
    };
  },
};
