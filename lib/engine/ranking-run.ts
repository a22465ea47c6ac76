import { toId, toKey, type KeyId } from '../base/key-id.js';
import { KeyMap } from '../base/key-map.js';
import type { Limit } from '../base/limits.js';
import { compareWindows, type AnyResult, type TimeWindow } from '../base/window.js';
import { Heap, trackSlot } from '../time/heap.js';
import type { Handler, Host } from './host.js';
import { discoverFeeds, Feed, Upstream } from './progress.js';
import { rank, type Contender, type Ties } from './rank.js';
import { checkResult, windowName } from './results.js';

export interface RankingQuery {
  readonly n: number;
  readonly ties: Ties;
  readonly scoreOf: (result: AnyResult) => number;
  readonly partitionOf: (result: AnyResult) => unknown;
  readonly limit: Limit;
}

interface Row extends Contender {
  readonly id: KeyId;
  readonly group: Group;
}

/** One partition of one window: what a ranking is made of. */
interface Group {
  readonly id: KeyId;
  readonly board: Board;
  readonly rows: Set<Row>;
  emitted: boolean;
  replaces?: TimeWindow[];
}

interface Board extends TimeWindow {
  /** By key, so that a revision finds its predecessor even if it changes partition. */
  readonly rows: KeyMap<Row>;
  readonly groups: KeyMap<Group>;
  slot: number;
}

/** One subscription of `windowTopN`. */
export class RankingRun implements Handler {
  readonly #query: RankingQuery;
  readonly #host: Host<AnyResult>;
  readonly #feed: Feed;
  readonly #upstream: Upstream;
  readonly #boards = new Map<string, Board>();
  readonly #byEnd = new Heap<Board>(trackSlot);
  /** The groups whose ranking is out of date, each with the result that last changed it. */
  readonly #stale = new Map<Group, AnyResult>();
  /** The board last used, as a window's results come together. */
  #recent: Board | undefined;
  #rows = 0;
  /** Windows that end by this have been ranked for good. */
  #expired = -Infinity;
  #warned = false;
  /** Whether the latest result came straight from a feed, which will say when its step ends. */
  #direct = false;

  constructor(query: RankingQuery, host: Host<AnyResult>) {
    this.#query = query;
    this.#host = host;
    this.#feed = new Feed(host);
    this.#upstream = new Upstream(
      host,
      () => this.#endStep(),
      () => this.#feed.due,
    );
  }

  connect(subscribe: () => void): void {
    discoverFeeds(this.#upstream, subscribe);
  }

  next(value: unknown): void {
    const result = checkResult('windowTopN', value);
    this.#direct = this.#upstream.arrive();
    if (!this.#direct && this.#recent && compareWindows(this.#recent, result.window) < 0)
      this.#overtake(result);

    const board = this.#boardOf(result.window);
    const id = toId(result.key);
    const partition = toId(this.#query.partitionOf(result));
    const group =
      board.groups.get(partition) ??
      board.groups.add({ id: partition, board, rows: new Set(), emitted: false });
    for (const window of result.replaces ?? []) this.#replace(window, id, group, result);
    this.#withdraw(board, id, result);
    group.rows.add(board.rows.add({ id, group, result, score: this.#query.scoreOf(result) }));
    this.#stale.set(group, result);
    const { limit } = this.#query;
    if (++this.#rows > limit.most)
      limit.exceeded('Rank before any asynchronous step, so that expired windows are freed');
  }

  complete(): void {
    this.#publish(Infinity);
    this.#feed.close();
    this.#host.complete();
  }

  dispose(): void {
    this.#upstream.stop();
  }

  ended(): void {
    this.#feed.close();
  }

  #boardOf(window: TimeWindow): Board {
    if (this.#recent && !compareWindows(this.#recent, window)) return this.#recent;
    let board = this.#boards.get(windowName(window));
    if (!board) {
      if (window.end <= this.#expired) this.#warn();
      board = { start: window.start, end: window.end, rows: new KeyMap(), groups: new KeyMap(), slot: -1 };
      this.#boards.set(windowName(window), board);
      this.#byEnd.push(board, board.end);
    }
    return (this.#recent = board);
  }

  /** Takes a key's row off a board, and returns the group that it was in. */
  #withdraw(board: Board | undefined, id: KeyId, cause: AnyResult): Group | undefined {
    const row = board?.rows.get(id);
    if (!row) return;
    row.group.board.rows.delete(row);
    row.group.rows.delete(row);
    this.#stale.set(row.group, cause);
    this.#rows--;
    return row.group;
  }

  /** A ranking that a session's merge leaves empty is replaced, as the session's own result was. */
  #replace(window: TimeWindow, id: KeyId, heir: Group, cause: AnyResult): void {
    const group = this.#withdraw(this.#boards.get(windowName(window)), id, cause);
    if (!group || group.rows.size || group.board.groups.get(heir.id) !== group) return;
    const gone = group.emitted ? [{ ...window }] : (group.replaces ?? []);
    if (gone.length) heir.replaces = [...(heir.replaces ?? []), ...gone];
    this.#stale.delete(group);
    group.board.groups.delete(group);
    if (!group.board.groups.size) this.#drop(group.board);
  }

  #drop(board: Board): void {
    this.#byEnd.remove(board.slot);
    this.#boards.delete(windowName(board));
    this.#rows -= board.rows.size;
    if (this.#recent === board) this.#recent = undefined;
  }

  /** The horizon that must be reached before these rows of a board can change no more. */
  #settledAt(board: Board, rows: Iterable<Row>): number {
    let end = board.end;
    for (const { id, result } of rows)
      if (!result.final) end = Math.max(end, this.#upstream.heirEnd(id, board));
    return end;
  }

  #warn(): void {
    if (this.#warned) return;
    this.#warned = true;
    console.warn(
      'windowTopN got a result for a window whose ranking was final, and ranks it apart. Give merged operators one scheduler, and rank before any asynchronous step.',
    );
  }

  #expire(horizon: number): void {
    // With no feed left, the next one starts from the beginning.
    this.#expired = horizon < Infinity ? horizon : -Infinity;
    while (this.#byEnd.hasDue(horizon)) {
      const board = this.#byEnd.items[0] as Board;
      const end = this.#settledAt(board, board.rows.values());
      if (end <= horizon) this.#drop(board);
      else this.#byEnd.retime(0, end);
    }
  }

  #endStep(): void {
    if (!this.#direct) return;
    const upstream = this.#upstream;
    const horizon = upstream.least('horizon');
    this.#publish(horizon);
    this.#expire(horizon);
    const feed = this.#feed;
    if (upstream.live) feed.settle(upstream.least('watermark'), horizon);
    else feed.settle(feed.watermark, feed.horizon);
  }

  /** With no feed to ask, a later window's result is the only sign that the earlier ones are whole. */
  #overtake({ window, timing, final }: AnyResult): void {
    const feed = this.#feed;
    this.#publish(Infinity, window);
    // A final result shows that every window that ends before its own has expired.
    const horizon = Math.max(feed.horizon, final ? window.end - 1 : -Infinity);
    this.#expire(horizon);
    feed.settle(Math.max(feed.watermark, timing === 'early' ? -Infinity : window.end - 1), horizon);
  }

  /** Emits the stale rankings, or those of windows `before` one. None past `horizon` is final. */
  #publish(horizon: number, before?: TimeWindow): void {
    if (!this.#stale.size) return;
    const { n, ties } = this.#query;
    for (const [group, cause] of [...this.#stale].sort(([a], [b]) => compareWindows(a.board, b.board))) {
      const { board, replaces } = group;
      if (before && compareWindows(board, before) >= 0) return;
      const ranking: AnyResult = {
        window: { start: board.start, end: board.end },
        key: toKey(group.id),
        value: rank([...group.rows], n, ties),
        timing: cause.timing,
        final: cause.final && this.#settledAt(board, group.rows) <= horizon,
      };
      if (replaces) ranking.replaces = replaces;
      group.replaces = undefined;
      group.emitted = true;
      this.#stale.delete(group);
      this.#feed.emit(ranking);
    }
  }
}
