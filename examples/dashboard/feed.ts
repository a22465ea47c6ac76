import { Observable, type Subscriber } from 'rxjs';
import type { Bid } from './bid.js';
import { inventBid } from './market.js';

export interface FeedSettings {
  /** Bids a second. */
  rate: number;
  /** The longest usual delay between a bid and its arrival, in milliseconds. */
  disorder: number;
  paused: boolean;
}

/** How far back a new subscriber's replay goes, in milliseconds and in bids. */
const REPLAY = { span: 72_000, bids: 10_000 };
/** The milliseconds of work after which a turn gives the thread back, and the wait for the next turn. */
const TURN = 8;
/** A host that falls further behind than this many milliseconds gets fewer bids, not a growing queue. */
const BACKLOG = 1000;
/** How many bids go out between two readings of the clock. */
const BATCH = 50;

/**
 * A simulated socket, for one subscriber at a time. Like a server that resumes from a log, it sends its
 * recent bids first, so a pipeline with new options judges the same bids again.
 */
export class Feed {
  readonly #suppliers: readonly string[];
  readonly #settings: () => FeedSettings;
  /** A ring: bid number `n` is at `n % REPLAY.bids`. */
  readonly #log: Bid[] = [];
  #made = 0;
  #lastArrival = Date.now() - REPLAY.span;

  readonly bids$ = new Observable<Bid>((subscriber) => {
    const since = Date.now() - REPLAY.span;
    let next = Math.max(0, this.#made - REPLAY.bids);
    while (next < this.#made && this.#logged(next).arrival < since) next++;
    const timer = setInterval(() => (next = this.#send(subscriber, next)), TURN);
    return () => clearInterval(timer);
  });

  constructor(suppliers: readonly string[], settings: () => FeedSettings) {
    this.#suppliers = suppliers;
    this.#settings = settings;
    // A past, so that the page opens with full charts. A browser may restore a high rate on reload.
    const { rate, disorder } = settings();
    const pastRate = Math.min(rate, (1000 * REPLAY.bids) / REPLAY.span);
    const now = Date.now();
    while (this.#make(now, pastRate, disorder));
  }

  /** Sends the bids that are due, from number `next` on, and returns where the next turn starts. */
  #send(subscriber: Subscriber<Bid>, next: number): number {
    const { rate, disorder, paused } = this.#settings();
    const now = Date.now();
    const deadline = performance.now() + TURN;
    this.#lastArrival = Math.max(this.#lastArrival, paused ? now : now - BACKLOG);
    while (!subscriber.closed && (next < this.#made || this.#make(now, rate, disorder))) {
      subscriber.next(this.#logged(next++));
      if (next % BATCH === 0 && performance.now() > deadline) break;
    }
    return next;
  }

  /** Logs one more bid, unless it would arrive after `now`. */
  #make(now: number, rate: number, disorder: number): boolean {
    const arrival = this.#lastArrival + 1000 / rate;
    if (arrival > now) return false;
    this.#lastArrival = arrival;
    this.#log[this.#made++ % REPLAY.bids] = inventBid(this.#suppliers, arrival, disorder);
    return true;
  }

  #logged(number: number): Bid {
    return this.#log[number % REPLAY.bids] as Bid;
  }
}
