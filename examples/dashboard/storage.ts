// Keeps the page's state across a reload: a snapshot of every operator, and the feed's position at that moment.
import { filter, fromEvent, ignoreElements, merge, tap, type Observable } from 'rxjs';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import type { Progress } from './view/scene.js';

const KEY = 'live-bids';

/** Saved as the checkpoint's `position`, so that it cannot slip out of step with the windows. */
interface Position extends Progress {
  /** The address holds the suppliers and the settings. A snapshot from another address is of no use. */
  address: string;
}

export interface Start {
  checkpoint: Checkpoint;
  progress?: Progress;
}

export const startAfresh = (): Start => ({ checkpoint: new Checkpoint(null) });

/** Goes on from this tab's snapshot, if it has one that fits. `warn` is told of what could not be restored. */
export function restore(warn: (error: unknown) => void): Start {
  try {
    const checkpoint = new Checkpoint<Position>(sessionStorage.getItem(KEY), { onDiscard: warn });
    const { position } = checkpoint;
    return position?.address === location.search ? { checkpoint, progress: position } : startAfresh();
  } catch (error) {
    // The browser may deny a page its storage.
    warn(error);
    return startAfresh();
  }
}

/** Saves whenever the page is hidden, since a phone may discard a hidden page without `pagehide`. */
export function saveOnLeaving(
  checkpoint: Checkpoint,
  progress: Progress,
  warn: (error: unknown) => void,
): Observable<never> {
  const save = (): void => {
    const position: Position = { ...progress, address: location.search };
    try {
      sessionStorage.setItem(KEY, checkpoint.save(position));
    } catch (error) {
      warn(error);
    }
  };
  const hidden$ = fromEvent(document, 'visibilitychange').pipe(filter(() => document.hidden));
  return merge(hidden$, fromEvent(window, 'pagehide')).pipe(tap(save), ignoreElements());
}
