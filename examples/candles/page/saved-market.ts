// Keeps a market across reloads. The snapshot's position is the newest trade time that it has seen. A trade
// that it lacks was published later than that one, so it is at most `MOST_DELAY` older.
import {
  catchError,
  defer,
  fromEvent,
  ignoreElements,
  interval,
  merge,
  tap,
  throwError,
  type Observable,
} from 'rxjs';
import { EventTimeError } from 'rxjs-event-time';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import { MOST_DELAY } from '../protocol.js';
import { trades, type Connection } from './feed.js';
import { marketOf, spanFor, type Market } from './market.js';

const SAVE_EVERY = 2000;

/** Storage may be full or forbidden. The page works without it, and loads all its history each time. */
function tryStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch (error) {
    console.warn('The candles will not be kept across a reload.', error);
    return undefined;
  }
}

const isUnusableSnapshot = (error: unknown): boolean =>
  error instanceof EventTimeError && ['INVALID_SNAPSHOT', 'SNAPSHOT_MISMATCH'].includes(error.code);

/** The market in candles of `size` milliseconds. Each size has a snapshot of its own. */
export function savedMarket(
  size: number,
  onConnection: (connection: Connection) => void,
): Observable<Market> {
  const storageKey = `candles/${size}`;

  function resume(snapshot: string | null | undefined): Observable<Market> {
    const checkpoint = new Checkpoint<number>(snapshot);
    let newest = checkpoint.position ?? 0;
    const trades$ = trades({ since: () => newest - MOST_DELAY, span: spanFor(size), onConnection }).pipe(
      tap(({ at }) => (newest = Math.max(newest, at))),
    );
    const saves$ = merge(interval(SAVE_EVERY), fromEvent(window, 'pagehide')).pipe(
      tap(() => tryStorage((storage) => storage.setItem(storageKey, checkpoint.save(newest)))),
      ignoreElements(),
    );
    return merge(marketOf(trades$, size, checkpoint), saves$);
  }

  return defer(() => resume(tryStorage((storage) => storage.getItem(storageKey)))).pipe(
    // All the parts share one position, so if one cannot be restored, they all start again from history.
    catchError((error: unknown) => (isUnusableSnapshot(error) ? resume(null) : throwError(() => error))),
  );
}
