import { toId, toKey, type KeyId } from '../base/key-id.js';
import { KeyMap } from '../base/key-map.js';
import type { Limit } from '../base/limits.js';
import { compareWindows, type AnyResult, type TimeWindow } from '../base/window.js';
import { Heap, trackSlot } from '../time/heap.js';
import type { OperatorRun, OperatorContext } from '../base/operator-run.js';
import { discoverProducers, Producer, Upstream } from '../progress/producer.js';
import { rank, type Contender, type Ties } from './rank.js';
import { checkResult, windowName } from '../progress/results.js';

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
  readonly windowRows: WindowRows;
  readonly rows: Set<Row>;
  emitted: boolean;
  replaces?: TimeWindow[];
}

interface WindowRows extends TimeWindow {
  /** By key, so that a revision finds its predecessor even if it changes partition. */
  readonly rows: KeyMap<Row>;
  readonly groups: KeyMap<Group>;
  slot: number;
}

/** One subscription of `windowTopN`. */
export class RankingRun implements OperatorRun {
  readonly #query: RankingQuery;
  readonly #context: OperatorContext<AnyResult>;
  readonly #producer: Producer;
  readonly #upstream: Upstream;
  readonly #windows = new Map<string, WindowRows>();
  readonly #byEnd = new Heap<WindowRows>(trackSlot);
  /** The groups whose ranking is out of date, each with the result that last changed it. */
  readonly #stale = new Map<Group, AnyResult>();
  /** The windowRows last used, as a window's results come together. */
  #recent: WindowRows | undefined;
  #rows = 0;
  /** Windows that end by this have been ranked for good. */
  #expired = -Infinity;
  #warned = false;
  /** Whether the latest result came straight from a producer, which will say when its step ends. */
  #direct = false;

  constructor(query: RankingQuery, context: OperatorContext<AnyResult>) {
    this.#query = query;
    this.#context = context;
    this.#producer = new Producer(context);
    this.#upstream = new Upstream(
      context,
      () => this.#endStep(),
      () => this.#producer.due,
    );
  }

  connect(subscribe: () => void): void {
    discoverProducers(this.#upstream, subscribe);
  }

  next(value: unknown): void {
    const result = checkResult('windowTopN', value);
    this.#direct = this.#upstream.arrive();
    if (!this.#direct && this.#recent && compareWindows(this.#recent, result.window) < 0)
      this.#overtake(result);

    const windowRows = this.#rowsOf(result.window);
    const id = toId(result.key);
    const partition = toId(this.#query.partitionOf(result));
    const group =
      windowRows.groups.get(partition) ??
      windowRows.groups.add({ id: partition, windowRows, rows: new Set(), emitted: false });
    for (const window of result.replaces ?? []) this.#replace(window, id, group, result);
    this.#withdraw(windowRows, id, result);
    group.rows.add(windowRows.rows.add({ id, group, result, score: this.#query.scoreOf(result) }));
    this.#stale.set(group, result);
    const { limit } = this.#query;
    if (++this.#rows > limit.most)
      limit.exceeded('Rank before any asynchronous step, so that expired windows are freed');
  }

  complete(): void {
    this.#publish(Infinity);
    this.#producer.close();
    this.#context.complete();
  }

  dispose(): void {
    this.#upstream.stop();
  }

  ended(): void {
    this.#producer.close();
  }

  #rowsOf(window: TimeWindow): WindowRows {
    if (this.#recent && !compareWindows(this.#recent, window)) return this.#recent;
    let windowRows = this.#windows.get(windowName(window));
    if (!windowRows) {
      if (window.end <= this.#expired) this.#warn();
      windowRows = {
        start: window.start,
        end: window.end,
        rows: new KeyMap(),
        groups: new KeyMap(),
        slot: -1,
      };
      this.#windows.set(windowName(window), windowRows);
      this.#byEnd.push(windowRows, windowRows.end);
    }
    return (this.#recent = windowRows);
  }

  /** Takes a key's row off a windowRows, and returns the group that it was in. */
  #withdraw(windowRows: WindowRows | undefined, id: KeyId, cause: AnyResult): Group | undefined {
    const row = windowRows?.rows.get(id);
    if (!row) return;
    row.group.windowRows.rows.delete(row);
    row.group.rows.delete(row);
    this.#stale.set(row.group, cause);
    this.#rows--;
    return row.group;
  }

  /** A ranking that a session's merge leaves empty is replaced, as the session's own result was. */
  #replace(window: TimeWindow, id: KeyId, successor: Group, cause: AnyResult): void {
    const group = this.#withdraw(this.#windows.get(windowName(window)), id, cause);
    if (!group || group.rows.size || group.windowRows.groups.get(successor.id) !== group) return;
    const gone = group.emitted ? [{ ...window }] : (group.replaces ?? []);
    if (gone.length) successor.replaces = [...(successor.replaces ?? []), ...gone];
    this.#stale.delete(group);
    group.windowRows.groups.delete(group);
    if (!group.windowRows.groups.size) this.#drop(group.windowRows);
  }

  #drop(windowRows: WindowRows): void {
    this.#byEnd.remove(windowRows.slot);
    this.#windows.delete(windowName(windowRows));
    this.#rows -= windowRows.rows.size;
    if (this.#recent === windowRows) this.#recent = undefined;
  }

  /** The horizon that must be reached before these rows of a windowRows can change no more. */
  #settledAt(windowRows: WindowRows, rows: Iterable<Row>): number {
    let end = windowRows.end;
    for (const { id, result } of rows)
      if (!result.final) end = Math.max(end, this.#upstream.mergedEnd(id, windowRows));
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
    // With no producer left, the next one starts from the beginning.
    this.#expired = horizon < Infinity ? horizon : -Infinity;
    while (this.#byEnd.hasDue(horizon)) {
      const windowRows = this.#byEnd.items[0] as WindowRows;
      const end = this.#settledAt(windowRows, windowRows.rows.values());
      if (end <= horizon) this.#drop(windowRows);
      else this.#byEnd.retime(0, end);
    }
  }

  #endStep(): void {
    if (!this.#direct) return;
    const upstream = this.#upstream;
    const horizon = upstream.least('horizon');
    this.#publish(horizon);
    this.#expire(horizon);
    const producer = this.#producer;
    if (upstream.live) producer.settle(upstream.least('watermark'), horizon);
    else producer.settle(producer.watermark, producer.horizon);
  }

  /** With no producer to ask, a later window's result is the only sign that the earlier ones are whole. */
  #overtake({ window, timing, final }: AnyResult): void {
    const producer = this.#producer;
    this.#publish(Infinity, window);
    // A final result shows that every window that ends before its own has expired.
    const horizon = Math.max(producer.horizon, final ? window.end - 1 : -Infinity);
    this.#expire(horizon);
    producer.settle(Math.max(producer.watermark, timing === 'early' ? -Infinity : window.end - 1), horizon);
  }

  /** Emits the stale rankings, or those of windows `before` one. None past `horizon` is final. */
  #publish(horizon: number, before?: TimeWindow): void {
    if (!this.#stale.size) return;
    const { n, ties } = this.#query;
    for (const [group, cause] of [...this.#stale].sort(([a], [b]) =>
      compareWindows(a.windowRows, b.windowRows),
    )) {
      const { windowRows, replaces } = group;
      if (before && compareWindows(windowRows, before) >= 0) return;
      const ranking: AnyResult = {
        window: { start: windowRows.start, end: windowRows.end },
        key: toKey(group.id),
        value: rank([...group.rows], n, ties),
        timing: cause.timing,
        final: cause.final && this.#settledAt(windowRows, group.rows) <= horizon,
      };
      if (replaces) ranking.replaces = replaces;
      group.replaces = undefined;
      group.emitted = true;
      this.#stale.delete(group);
      this.#producer.emit(ranking);
    }
  }
}
