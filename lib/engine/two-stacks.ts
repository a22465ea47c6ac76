import type { MergingFold } from '../aggregators/aggregator.js';
import type { KeyId } from '../base/key-id.js';
import type { Carry } from './carry.js';

/** Stands for "no accumulator", since a user's may be `undefined`. */
const NONE = Symbol();

interface Link {
  readonly slice: number;
  own: unknown;
  /** In the front, and only at some links: this slice and all later ones of the front. */
  suffix: unknown;
  older: Link | undefined;
  newer: Link | undefined;
}

/**
 * The sliding window of `hop`, at a constant number of merges per result and with nothing subtracted.
 *
 * The slices form a queue. Its newer part, the back, has one running total. Its older part, the front,
 * has totals of its suffixes, so dropping the oldest slice costs nothing. When the front runs out, the
 * back becomes the front. Suffixes are then worked out at every √n-th link, and at the others only
 * when they are about to be read: all n at once would be quadratic in memory for `collect`.
 */
export class TwoStacks implements Carry {
  size = 0;
  readonly #fold: MergingFold;
  #oldest: Link | undefined;
  #newest: Link | undefined;
  /** The newest link of the front. Without a front, `#back` is not kept up. */
  #split: Link | undefined;
  #back: unknown = NONE;

  constructor(
    readonly id: KeyId,
    fold: MergingFold,
  ) {
    this.#fold = fold;
  }

  insert(slice: number, accumulator: unknown): void {
    const fold = this.#fold;
    const split = this.#split;
    if (split && slice > split.slice) {
      this.#back = fold.merge(this.#back === NONE ? fold.create() : this.#back, accumulator);
    } else if (split) {
      for (let link = this.#oldest; link && link.slice <= slice; link = link.newer) {
        if (link.suffix !== NONE) link.suffix = fold.merge(link.suffix, accumulator);
      }
    }

    let older = this.#newest;
    while (older && older.slice > slice) older = older.older;
    if (older?.slice === slice) {
      older.own = fold.merge(older.own, accumulator);
      return;
    }
    const newer = older ? older.newer : this.#oldest;
    const link: Link = { slice, own: accumulator, suffix: NONE, older, newer };
    if (older) older.newer = link;
    else this.#oldest = link;
    if (newer) newer.older = link;
    else this.#newest = link;
    this.size++;
  }

  evict(start: number): void {
    for (let link = this.#oldest; link && link.slice < start; link = this.#oldest) {
      if (link === this.#split) this.#split = undefined;
      this.#oldest = link.newer;
      if (link.newer) link.newer.older = undefined;
      // A dead link in the old generation would otherwise keep its young successors alive.
      link.newer = undefined;
      this.size--;
    }
  }

  read(start: number): unknown {
    const fold = this.#fold;
    const split = this.#split ?? this.#flip();
    let link = this.#oldest;
    while (link && link.slice < start) link = link.newer;
    let total = fold.create();
    if (link && link.slice <= split.slice) {
      total = fold.merge(total, this.#suffixOf(link, split));
      return this.#back === NONE ? total : fold.merge(total, this.#back);
    }
    // Only an early result looks past the front.
    for (; link; link = link.newer) total = fold.merge(total, link.own);
    return total;
  }

  heldEvents(): number {
    let events = 0;
    for (let link = this.#oldest; link; link = link.newer) events += this.#fold.heldEvents?.(link.own) ?? 0;
    return events;
  }

  #flip(): Link {
    const fold = this.#fold;
    const split = (this.#split = this.#newest as Link);
    this.#back = NONE;
    const stride = Math.ceil(Math.sqrt(this.size));
    let marked = split;
    let distance = 0;
    for (let link = split.older; link; link = link.older) {
      if (++distance % stride) continue;
      let total = fold.create();
      for (let part = link; part !== marked; part = part.newer as Link) total = fold.merge(total, part.own);
      link.suffix = fold.merge(total, marked === split ? split.own : marked.suffix);
      marked = link;
    }
    return split;
  }

  #suffixOf(wanted: Link, split: Link): unknown {
    const fold = this.#fold;
    let link = wanted;
    while (link !== split && link.suffix === NONE) link = link.newer as Link;
    let suffix = link === split ? split.own : link.suffix;
    while (link !== wanted) {
      link = link.older as Link;
      suffix = link.suffix = fold.merge(fold.merge(fold.create(), link.own), suffix);
    }
    return suffix;
  }
}
