// A simulated socket to a server that keeps a log. A subscriber says which bid it had last, and gets those that
// came after it. So a page that was frozen or reloaded catches up, with no gap and nothing twice.
import { Observable, type Subscriber } from 'rxjs';
import type { Bid } from './bid.js';
import { inventBid } from './market.js';

export interface FeedSettings {
  /** Bids a second. */
  rate: number;
  /** The longest usual delay between a bid and its arrival, in milliseconds. */
  disorder: number;
  /** When the feed was paused, if it is. No bids are made during a pause. */
  pausedAt: number | undefined;
}

/** How much of the past a subscriber with no position gets, in milliseconds and in bids. */
const HISTORY = { span: 72_000, bids: 10_000 };
/** How many bids the log holds. A subscriber that falls further behind misses the oldest. */
const LOG_LENGTH = 50_000;
/** The milliseconds of work after which a turn gives the thread back, and the wait for the next turn. */
const TURN = 8;
/** How many bids go out between two readings of the clock. */
const BATCH = 50;
/** A page that stops for this many milliseconds loses its connection, and takes so many to get it back. */
const CONNECTION = { timeout: 2500, reconnect: 250 };

/** One subscriber's place in the log. */
class Connection {
  readonly #suppliers: readonly string[];
  readonly #subscriber: Subscriber<Bid>;
  /** Every bid that arrived up to this time has been sent. */
  #position: number;
  #lastTurn = Date.now();
  #reconnectAt: number | undefined;

  constructor(suppliers: readonly string[], subscriber: Subscriber<Bid>, position: number) {
    this.#suppliers = suppliers;
    this.#subscriber = subscriber;
    this.#position = position;
  }

  takeTurn(settings: FeedSettings): void {
    const now = Date.now();
    if (!this.#isConnected(now)) return;
    const hasCaughtUp = this.#sendUpTo(settings.pausedAt ?? now, settings);
    if (hasCaughtUp) this.#position = Math.max(this.#position, now);
  }

  #isConnected(now: number): boolean {
    if (now - this.#lastTurn > CONNECTION.timeout) this.#reconnectAt ??= now + CONNECTION.reconnect;
    this.#lastTurn = now;
    if (this.#reconnectAt !== undefined && now < this.#reconnectAt) return false;
    this.#reconnectAt = undefined;
    return true;
  }

  /** Returns false if the turn was over before all the bids that arrived by `end` were sent. */
  #sendUpTo(end: number, { rate, disorder }: FeedSettings): boolean {
    const deadline = performance.now() + TURN;
    const arrivalOf = (number: number): number => (number * 1000) / rate;
    const oldestInLog = end - arrivalOf(LOG_LENGTH);
    let number = Math.floor((Math.max(this.#position, oldestInLog) * rate) / 1000);
    while (arrivalOf(number) <= this.#position) number++;

    for (; arrivalOf(number) <= end && !this.#subscriber.closed; number++) {
      this.#position = arrivalOf(number);
      this.#subscriber.next(inventBid(this.#suppliers, this.#position, disorder));
      if (number % BATCH === 0 && performance.now() > deadline) return false;
    }
    return true;
  }
}

/** The bids that arrive after `position`, or else the recent past and all that follows. */
export function bidsAfter(
  position: number | undefined,
  suppliers: readonly string[],
  settings: () => FeedSettings,
): Observable<Bid> {
  return new Observable((subscriber) => {
    const history = Math.min(HISTORY.span, (1000 * HISTORY.bids) / settings().rate);
    const connection = new Connection(suppliers, subscriber, position ?? Date.now() - history);
    const timer = setInterval(() => connection.takeTurn(settings()), TURN);
    return () => clearInterval(timer);
  });
}
