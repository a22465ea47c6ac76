import type { MergingFold } from '../aggregator.js';
import type { KeyId } from '../../base/key-id.js';
import type { Slice, SlidingAggregate } from './sliding-aggregate.js';

/** Stands for "no accumulator", since a user's may be `undefined`. */
const NONE = Symbol();

/**
 * The sliding window of `hop`, at a constant number of merges per result and with nothing subtracted.
 *
 * The slices form a queue. Its newer part, the back, has one running total. Its older part, the front,
 * has totals of its suffixes, so dropping the oldest slice costs nothing. When the front runs out, the
 * back becomes the front. Suffixes are then worked out at every √n-th slice, and at the others only
 * when they are about to be read: all n at once would be quadratic in memory for `collect`.
 *
 * The queue lies in arrays, since an object per slice would double the collector's work on a long window.
 */
export class TwoStacks implements SlidingAggregate {
  readonly #fold: MergingFold;
  #slices: number[] = [];
  #own: unknown[] = [];
  /** One for each slice of the front, which ends where these do. The last slice is its own suffix. */
  #suffixes: unknown[] = [];
  /** The slices before this one have been evicted. */
  #oldest = 0;
  /** Not kept up without a front. */
  #back: unknown = NONE;

  constructor(
    readonly id: KeyId,
    fold: MergingFold,
  ) {
    this.#fold = fold;
  }

  get size(): number {
    return this.#slices.length - this.#oldest;
  }

  insert(slice: number, accumulator: unknown): void {
    const fold = this.#fold;
    const slices = this.#slices;
    const suffixes = this.#suffixes;
    let place = slices.length;
    if (!place) {
      // Pushing would reserve room for 17, and many keys never have a second slice.
      this.#slices = [slice];
      this.#own = [accumulator];
      return;
    }
    while (place > this.#oldest && (slices[place - 1] as number) >= slice) place--;
    if (place < suffixes.length) {
      for (let index = this.#oldest; (slices[index] as number) <= slice; index++) {
        if (suffixes[index] !== NONE) suffixes[index] = fold.merge(suffixes[index], accumulator);
      }
    } else if (this.#oldest < suffixes.length) {
      this.#back = fold.merge(this.#back === NONE ? fold.create() : this.#back, accumulator);
    }

    if (place === slices.length) {
      slices.push(slice);
      this.#own.push(accumulator);
    } else if (slices[place] === slice) {
      this.#own[place] = fold.merge(this.#own[place], accumulator);
    } else {
      slices.splice(place, 0, slice);
      this.#own.splice(place, 0, accumulator);
      if (place < suffixes.length) suffixes.splice(place, 0, NONE);
    }
  }

  evict(start: number): void {
    for (; this.size && (this.#slices[this.#oldest] as number) < start; this.#oldest++) {
      this.#own[this.#oldest] = NONE;
      if (this.#oldest < this.#suffixes.length) this.#suffixes[this.#oldest] = NONE;
    }
  }

  read(start: number): unknown {
    const fold = this.#fold;
    if (this.#oldest >= this.#suffixes.length) this.#flip();
    const slices = this.#slices;
    let place = this.#oldest;
    while (place < slices.length && (slices[place] as number) < start) place++;
    let total = fold.create();
    if (place < this.#suffixes.length) {
      total = fold.merge(total, this.#suffixAt(place));
      return this.#back === NONE ? total : fold.merge(total, this.#back);
    }
    // Only an early result looks past the front.
    while (place < slices.length) total = fold.merge(total, this.#own[place++]);
    return total;
  }

  view(start: number): unknown {
    return this.read(start);
  }

  slices(): Slice[] {
    return this.#slices.map((position, index): Slice => [position, this.#own[index]]).slice(this.#oldest);
  }

  heldEvents(): number {
    return this.#own
      .slice(this.#oldest)
      .reduce((events: number, own) => events + (this.#fold.heldEvents?.(own) ?? 0), 0);
  }

  #flip(): void {
    const fold = this.#fold;
    const own = this.#own;
    if (this.#oldest) {
      own.splice(0, this.#oldest);
      this.#slices.splice(0, this.#oldest);
    }
    this.#oldest = 0;
    this.#back = NONE;
    const suffixes = (this.#suffixes = own.map((): unknown => NONE));
    const stride = Math.ceil(Math.sqrt(own.length));
    for (let place = own.length - 1 - stride; place >= 0; place -= stride) {
      let total = fold.create();
      for (let index = place; index < place + stride; index++) total = fold.merge(total, own[index]);
      suffixes[place] = fold.merge(total, this.#suffixAt(place + stride));
    }
  }

  #suffixAt(wanted: number): unknown {
    const fold = this.#fold;
    const suffixes = this.#suffixes;
    const last = suffixes.length - 1;
    let place = wanted;
    while (place < last && suffixes[place] === NONE) place++;
    let suffix = (place < last ? suffixes : this.#own)[place];
    while (place-- > wanted)
      suffix = suffixes[place] = fold.merge(fold.merge(fold.create(), this.#own[place]), suffix);
    return suffix;
  }
}
