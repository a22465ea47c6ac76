// The stored form of `emitEmpty`: how far it has come, and with `keys: 'seen'` whose windows it owes.
import type { EmptyWindows } from '../../../windows/empty-windows.js';
import type { StateCounter } from '../../../windows/state-counter.js';
import type { WindowRun } from '../../../windows/window-run.js';
import { compact, ensure, fields, listOf, optional, timestamp, type Shape } from '../../shapes.js';
import { ensureDistinctKeys, keyShape, saveKey } from '../keys.js';
import type { GridShapes } from './grid.js';
import type { HeldEvent, Restoring } from './store-format.js';

export function saveEmptyWindows(empties: EmptyWindows | undefined, { query }: WindowRun): unknown {
  if (!empties || empties.due === Infinity) return undefined;
  const seen = query.emptyKeys === 'seen' ? [...empties.keys.values()] : undefined;
  return compact({
    nextEnd: empties.due,
    latestEvent: empties.latest,
    // A pause that the watermark has yet to make up for counts as time since its last move.
    movedAt: empties.jumps.lastMoveAt - empties.jumps.allowance,
    seen: seen?.map(({ id, firstEnd }) => ({ key: saveKey(id), firstEnd })),
  });
}

interface Owner {
  readonly empties: EmptyWindows | undefined;
  readonly counter: StateCounter;
}

type RestoreEmptyWindows = (held: Iterable<HeldEvent>) => void;

/** `emitEmpty` may be new, or `'seen'` may be. It then begins with the events that are still `held`. */
export function emptyWindowsShape(
  { empties, counter }: Owner,
  grid: GridShapes | undefined,
  { run, watermark }: Restoring,
): Shape<RestoreEmptyWindows> {
  if (!empties || !grid) return () => () => undefined;
  const stateShape = fields({
    nextEnd: grid.windowEnd,
    latestEvent: timestamp,
    movedAt: timestamp,
    seen: optional(listOf(fields({ key: keyShape(run.query.keying), firstEnd: grid.windowEnd }))),
  });
  const wantsSeen = run.query.emptyKeys === 'seen';

  return (stored) => {
    const state = optional(stateShape)(stored);
    if (!state || (wantsSeen && !state.seen)) {
      return (held) => {
        for (const [id, time] of held) empties.noteEvent(id, time, watermark);
        if (state) empties.jumps.lastMoveAt = state.movedAt;
      };
    }
    const { nextEnd, latestEvent, movedAt } = state;
    const seen = (wantsSeen ? state.seen : undefined)?.map(({ key, firstEnd }) => ({ id: key, firstEnd }));
    ensure(nextEnd > watermark || watermark === Infinity, 'has a next window that has closed');
    ensure(
      seen?.some(({ firstEnd }) => firstEnd <= nextEnd) ?? true,
      'has a next window that no key is owed',
    );
    ensureDistinctKeys(seen ?? []);
    return () => {
      empties.due = nextEnd;
      empties.latest = latestEvent;
      empties.jumps.lastMoveAt = movedAt;
      for (const key of seen ?? []) empties.keys.add(key);
      counter.countWindows(seen?.length ?? 0);
    };
  };
}
