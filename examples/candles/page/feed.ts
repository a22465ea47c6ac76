// History and live trades as one stream with no gap. Each connection opens the socket first, and holds its
// trades back while the history loads. So the two overlap, and `deduplicate` drops the overlap later:
//
//   history   1 2 3 4 5
//   socket          4 5 6 7
//   stream    1 2 3 4 5 4 5 6 7
import { Observable, retry, throwError, timer } from 'rxjs';
import type { HistoryPage, Trade } from '../protocol.js';

export type Connection = 'connecting' | 'live' | 'disconnected';

export interface FeedOptions {
  /** Asked on each connection: the time from which trades may be missing. */
  since(): number;
  /** How far back the history is of use. */
  span: number;
  onConnection(connection: Connection): void;
}

const LONGEST_WAIT = 5000;

/** A failure that may pass, so that it is worth trying again. */
class Disconnected extends Error {}

function disconnected(): never {
  throw new Disconnected();
}

async function fetchPage(parameters: URLSearchParams, signal: AbortSignal): Promise<HistoryPage> {
  const response = await fetch(`/api/trades?${parameters.toString()}`, { signal }).catch(disconnected);
  if (response.status >= 500) disconnected();
  if (!response.ok) throw new Error(`The server refused the history, with status ${response.status}.`);
  return JSON.parse(await response.text().catch(disconnected)) as HistoryPage;
}

/** The server sends the newest first. Windows need the oldest first, or all but the newest would be late. */
async function fetchHistory(since: number, span: number, signal: AbortSignal): Promise<Trade[]> {
  const parameters = new URLSearchParams({ since: String(since), span: String(span) });
  const pages: Trade[][] = [];
  for (;;) {
    const { trades, next } = await fetchPage(parameters, signal);
    pages.push(trades);
    if (next === undefined) return pages.flat().reverse();
    parameters.set('before', String(next));
  }
}

/** The trades of one connection. It ends in a `Disconnected` error when the socket closes. */
function connectOnce(options: FeedOptions): Observable<Trade> {
  return new Observable<Trade>((subscriber) => {
    const socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}/api/live`);
    const controller = new AbortController();
    const { signal } = controller;
    let heldBack: Trade[] | undefined = [];

    async function catchUp(): Promise<void> {
      const history = await fetchHistory(options.since(), options.span, signal);
      if (signal.aborted) return;
      for (const trade of history.concat(heldBack ?? [])) subscriber.next(trade);
      heldBack = undefined;
      options.onConnection('live');
    }

    function receive({ data }: MessageEvent<string>): void {
      try {
        const trade = JSON.parse(data) as Trade;
        if (heldBack) heldBack.push(trade);
        else subscriber.next(trade);
      } catch (error) {
        subscriber.error(error);
      }
    }

    const fail = (error: unknown): void => subscriber.error(error);
    socket.addEventListener('open', () => void catchUp().catch(fail), { signal });
    socket.addEventListener('message', receive, { signal });
    socket.addEventListener('close', () => fail(new Disconnected()), { signal });

    return () => {
      controller.abort();
      // Closing a socket that is still connecting makes the browser log a warning.
      if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
      else socket.close();
    };
  });
}

/** Every trade at least once, through any number of dropped connections. */
export function trades(options: FeedOptions): Observable<Trade> {
  return connectOnce(options).pipe(
    retry({
      resetOnSuccess: true,
      delay(error: unknown, failures) {
        if (!(error instanceof Disconnected)) return throwError(() => error);
        options.onConnection('disconnected');
        return timer(Math.min(500 * 2 ** failures, LONGEST_WAIT));
      },
    }),
  );
}
