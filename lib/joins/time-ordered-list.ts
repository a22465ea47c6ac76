// A join holds events by time. They arrive mostly at the end, leave from the front, and are looked up by
// range. One sorted array does all that until an old event arrives, which moves every later one. So the
// array is cut into short chunks, and an insertion moves only the rest of its own chunk:
//
//   [1 2 4 5] [7 8 9] [12 15]   insert 3   [1 2 3 4 5] [7 8 9] [12 15]

const INDEX_BITS = 6;
const CHUNK_SIZE = 1 << INDEX_BITS;

/** Two arrays rather than an object for each value, which would weigh as much as a small event. */
interface Chunk<V> {
  readonly times: number[];
  readonly values: (V | undefined)[];
  /** The indexes in use are from `start` up to `end`. */
  start: number;
  end: number;
}

/** A chunk's number and an index in it, as one number. Valid until the next `insert` or `shift`. */
export type Position = number;

const positionOf = (number: number, index: number): Position => (number << INDEX_BITS) + index;
const numberOf = (position: Position): number => position >> INDEX_BITS;
const indexOf = (position: Position): number => position & (CHUNK_SIZE - 1);

const lastTimeOf = ({ times, end }: Chunk<unknown>): number => times[end - 1] as number;

const emptyChunk = <V>(): Chunk<V> => ({ times: [NaN], values: [undefined], start: 0, end: 0 });

function sliceOf<V>({ times, values }: Chunk<V>, start: number, end: number): Chunk<V> {
  return { times: times.slice(start, end), values: values.slice(start, end), start: 0, end: end - start };
}

/** Values in time order, and those of one time in the order of their insertion. */
export class TimeOrderedList<V> {
  size = 0;
  #first = emptyChunk<V>();
  #last = this.#first;
  /** There is always one. None is empty unless the list is. */
  readonly #chunks = [this.#first];
  /** The last chunk to run empty. Using it again spares the collector a long list's steady turnover. */
  #spare: Chunk<V> | undefined;
  #lastFound = 0;

  /** `Infinity` when empty. */
  get firstTime(): number {
    const { times, start, end } = this.#first;
    return start < end ? (times[start] as number) : Infinity;
  }

  insert(time: number, value: V): void {
    if (this.size === 0 || time >= lastTimeOf(this.#last)) this.#append(time, value);
    else this.#insertEarlier(time, value);
    this.size++;
  }

  /** Takes out the earliest value. There must be one. */
  shift(): V {
    const chunk = this.#first;
    const value = chunk.values[chunk.start] as V;
    chunk.values[chunk.start] = undefined;
    chunk.start++;
    this.size--;
    if (chunk.start < chunk.end) return value;

    chunk.start = 0;
    chunk.end = 0;
    if (this.size > 0) {
      this.#spare = this.#chunks.shift();
      this.#first = this.#chunks[0] as Chunk<V>;
    }
    return value;
  }

  /** The first position whose time is `offset` or more after `origin`. */
  seek(origin: number, offset: number): Position {
    const number = this.#chunkReaching(origin, offset);
    const { times, start, end } = this.#chunks[number] as Chunk<V>;
    let low = start;
    let high = end;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((times[middle] as number) - origin < offset) low = middle + 1;
      else high = middle;
    }
    return positionOf(number, low);
  }

  after(position: Position): Position {
    const number = numberOf(position);
    const isLastInChunk = indexOf(position) + 1 === this.#chunkAt(position).end;
    return isLastInChunk && number + 1 < this.#chunks.length ? positionOf(number + 1, 0) : position + 1;
  }

  /** `Infinity` past the last value. */
  timeAt(position: Position): number {
    const { times, end } = this.#chunkAt(position);
    const index = indexOf(position);
    return index < end ? (times[index] as number) : Infinity;
  }

  valueAt(position: Position): V {
    return this.#chunkAt(position).values[indexOf(position)] as V;
  }

  replaceAt(position: Position, value: V): void {
    this.#chunkAt(position).values[indexOf(position)] = value;
  }

  *entries(): Generator<[time: number, value: V], void> {
    for (const { times, values, start, end } of this.#chunks) {
      for (let index = start; index < end; index++) yield [times[index] as number, values[index] as V];
    }
  }

  #chunkAt(position: Position): Chunk<V> {
    return this.#chunks[numberOf(position)] as Chunk<V>;
  }

  /** The first chunk with a time that is `offset` or more after `origin`, or else the last. */
  #chunkReaching(origin: number, offset: number): number {
    const chunks = this.#chunks;
    let low = 0;
    let high = chunks.length - 1;
    if (high === 0) return 0;
    // One search mostly ends where the one before did, so the first two guesses are on either side of that.
    let middle = Math.min(this.#lastFound, high - 1);
    while (low < high) {
      if (lastTimeOf(chunks[middle] as Chunk<V>) - origin < offset) low = middle + 1;
      else high = middle;
      middle = high === this.#lastFound ? high - 1 : (low + high) >> 1;
    }
    this.#lastFound = low;
    return low;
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

  /** Adds a value that is not before any other. Events in order fill their chunks, and none is ever moved. */
  #append(time: number, value: V): void {
    let chunk = this.#last;
    if (chunk.end === CHUNK_SIZE - 1) {
      chunk = this.#spare ?? emptyChunk();
      this.#spare = undefined;
      this.#chunks.push(chunk);
      this.#last = chunk;
    }
    chunk.times[chunk.end] = time;
    chunk.values[chunk.end] = value;
    chunk.end++;
  }

  #insertEarlier(time: number, value: V): void {
    const number = this.#chunkFor(time);
    const chunk = this.#chunks[number] as Chunk<V>;
    const { times, values, start } = chunk;
    let index = chunk.end++;
    for (; index > start && (times[index - 1] as number) > time; index--) {
      times[index] = times[index - 1] as number;
      values[index] = values[index - 1];
    }
    times[index] = time;
    values[index] = value;
    if (chunk.end === CHUNK_SIZE) this.#split(number);
  }

  #split(number: number): void {
    const chunks = this.#chunks;
    const chunk = chunks[number] as Chunk<V>;
    const middle = (chunk.start + CHUNK_SIZE) >> 1;
    chunks.splice(number, 1, sliceOf(chunk, chunk.start, middle), sliceOf(chunk, middle, CHUNK_SIZE));
    this.#first = chunks[0] as Chunk<V>;
    this.#last = chunks.at(-1) as Chunk<V>;
  }
}
