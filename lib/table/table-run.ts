import { toId, type KeyId } from '../base/key-id.js';
import { KeyMap } from '../base/key-map.js';
import { compareWindows, type AnyResult, type TimeWindow } from '../base/window.js';
import type { OperatorRun, OperatorContext } from '../base/operator-run.js';
import { discoverProducers, Upstream } from '../progress/producer.js';
import { checkResult } from '../progress/results.js';

interface Column extends TimeWindow {
  readonly rows: KeyMap<{ readonly id: KeyId; result: AnyResult }>;
}

/** One subscription of `liveWindows`. */
export class TableRun implements OperatorRun {
  readonly #keep: number;
  readonly #context: OperatorContext<AnyResult[]>;
  readonly #upstream: Upstream;
  /** In window order. */
  readonly #columns: Column[] = [];
  #newest = -Infinity;
  #changed = false;

  constructor(keep: number, context: OperatorContext<AnyResult[]>) {
    this.#keep = keep;
    this.#context = context;
    this.#upstream = new Upstream(context, () => this.#publish());
  }

  connect(subscribe: () => void): void {
    discoverProducers(this.#upstream, subscribe);
  }

  next(value: unknown): void {
    const result = checkResult('liveWindows', value);
    const { window } = result;
    const id = toId(result.key);
    for (const replaced of result.replaces ?? []) this.#remove(replaced, id);

    const place = this.#placeOf(window);
    let column = this.#columns[place];
    if (!column || compareWindows(column, window)) {
      this.#columns.splice(place, 0, (column = { start: window.start, end: window.end, rows: new KeyMap() }));
    }
    (column.rows.get(id) ?? column.rows.add({ id, result })).result = result;
    this.#newest = Math.max(this.#newest, window.end);
    this.#changed = true;
    // Nothing marks the end of a firing whose results came asynchronously.
    if (!this.#upstream.arrive()) this.#publish();
  }

  complete(): void {
    this.#publish();
    this.#context.complete();
  }

  dispose(): void {
    this.#upstream.stop();
  }

  /** The index of the first column that is not before `window`. */
  #placeOf(window: TimeWindow): number {
    let low = 0;
    for (let high = this.#columns.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compareWindows(this.#columns[middle] as Column, window) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #remove(window: TimeWindow, id: KeyId): void {
    const place = this.#placeOf(window);
    const column = this.#columns[place];
    const row = column && !compareWindows(column, window) && column.rows.get(id);
    if (!row) return;
    column.rows.delete(row);
    if (!column.rows.size) this.#columns.splice(place, 1);
  }

  #publish(): void {
    if (!this.#changed) return;
    this.#changed = false;
    const columns = this.#columns;
    // Put so that endless windows, whose end is Infinity, stay.
    columns.splice(
      0,
      columns.findIndex(({ end }) => end === this.#newest || !(end <= this.#newest - this.#keep)),
    );
    const table = [];
    for (const { rows } of columns) for (const { result } of rows.values()) table.push(result);
    this.#context.next(table);
  }
}
