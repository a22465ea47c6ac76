// A join holds events by time. They arrive mostly at the end, leave from the front, and are looked up by
// range. One sorted array does all that until an old event arrives, which moves every later one. So the
// array is cut into short chunks, and an insertion moves only the rest of its own chunk:
//
//   [1 2 4 5] [7 8 9] [12 15]   insert 3   [1 2 3 4 5] [7 8 9] [12 15]

const CHUNK_SIZE = 128;

/** Two arrays rather than an object for each value, which would weigh as much as a small event. */
interface Chunk<V> {
  readonly times: number[];
  readonly values: (V | undefined)[];
}

/** A chunk's number times `CHUNK_SIZE`, plus an index in it. Valid until the next `insert` or `shift`. */
export type Position = number;

/** Values in time order, and those of one time in the order of their insertion. */
export class TimeOrderedList<V> {
  /** `Infinity` when empty. */
  firstTime = Infinity;
  size = 0;
  /** None is empty. */
  #chunks: Chunk<V>[] = [];
  /** How many values have left the first chunk. */
  #head = 0;

  insert(time: number, value: V): void {
    if (time < this.firstTime) this.firstTime = time;
    if (this.size++ === 0) {
      this.#chunks = [{ times: [time], values: [value] }];
      return;
    }
    const number = this.#chunkFor(time);
    const { times, values } = this.#chunks[number] as Chunk<V>;
    const first = this.#firstIndexOf(number);
    let index = times.length;
    for (; index > first && (times[index - 1] as number) > time; index--) {
      times[index] = times[index - 1] as number;
      values[index] = values[index - 1];
    }
    times[index] = time;
    values[index] = value;
    if (times.length === CHUNK_SIZE) this.#split(number, index);
  }

  /** Takes out the earliest value. There must be one. */
  shift(): V {
    const chunks = this.#chunks;
    const { values } = chunks[0] as Chunk<V>;
    const value = values[this.#head] as V;
    values[this.#head++] = undefined;
    this.size--;
    if (this.#head === values.length) {
      chunks.shift();
      this.#head = 0;
    }
    this.firstTime = this.timeAt(this.#head);
    return value;
  }

  /** The first position whose time is `offset` or more after `origin`. */
  seek(origin: number, offset: number): Position {
    const chunks = this.#chunks;
    let low = 0;
    let high = chunks.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (lastTimeOf(chunks[middle] as Chunk<V>) - origin < offset) low = middle + 1;
      else high = middle;
    }
    const number = low;
    if (number === chunks.length) return number * CHUNK_SIZE;

    const { times } = chunks[number] as Chunk<V>;
    low = this.#firstIndexOf(number);
    high = times.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((times[middle] as number) - origin < offset) low = middle + 1;
      else high = middle;
    }
    return number * CHUNK_SIZE + low;
  }

  after(position: Position): Position {
    const next = (position % CHUNK_SIZE) + 1;
    return next < this.#chunkAt(position).times.length ? position + 1 : position + 1 - next + CHUNK_SIZE;
  }

  /** `Infinity` past the last value. */
  timeAt(position: Position): number {
    if (position >= this.#chunks.length * CHUNK_SIZE) return Infinity;
    return this.#chunkAt(position).times[position % CHUNK_SIZE] as number;
  }

  valueAt(position: Position): V {
    return this.#chunkAt(position).values[position % CHUNK_SIZE] as V;
  }

  replaceAt(position: Position, value: V): void {
    this.#chunkAt(position).values[position % CHUNK_SIZE] = value;
  }

  *entries(): Iterable<[time: number, value: V]> {
    for (let at = this.#head; this.timeAt(at) < Infinity; at = this.after(at)) {
      yield [this.timeAt(at), this.valueAt(at)];
    }
  }

  #chunkAt(position: Position): Chunk<V> {
    return this.#chunks[Math.floor(position / CHUNK_SIZE)] as Chunk<V>;
  }

  #firstIndexOf(number: number): number {
    return number === 0 ? this.#head : 0;
  }

  /** The first chunk with a later time, or else the last. */
  #chunkFor(time: number): number {
    const chunks = this.#chunks;
    let low = 0;
    let high = chunks.length - 1;
    // Most events belong in the last chunk.
    if (high === 0 || lastTimeOf(chunks[high - 1] as Chunk<V>) <= time) return high;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (lastTimeOf(chunks[middle] as Chunk<V>) <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Splits a full chunk in half, or just before a newest value, so that events in order fill their chunks. */
  #split(number: number, inserted: number): void {
    const chunks = this.#chunks;
    const chunk = chunks[number] as Chunk<V>;
    const first = this.#firstIndexOf(number);
    const isNewest = number === chunks.length - 1 && inserted === CHUNK_SIZE - 1;
    const cut = isNewest ? inserted : (first + CHUNK_SIZE) >> 1;
    chunks.splice(number, 1, sliceOf(chunk, first, cut), sliceOf(chunk, cut, CHUNK_SIZE));
    if (number === 0) this.#head = 0;
  }
}

const lastTimeOf = ({ times }: Chunk<unknown>): number => times[times.length - 1] as number;

function sliceOf<V>({ times, values }: Chunk<V>, start: number, end: number): Chunk<V> {
  return { times: times.slice(start, end), values: values.slice(start, end) };
}
