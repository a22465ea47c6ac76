// DDSketch (Masson, Rim and Lee, 2019): quantiles without keeping the values.
//
// Values are counted in buckets that widen in proportion to their size, so that a bucket's middle is within
// a relative error of all that it holds. At 1%, 99.5 and 100.2 share a bucket, and 116 buckets span a factor
// of ten. A quantile is the middle of the bucket in which its rank falls.
//
// Only buckets with a count are stored. None is ever collapsed into another, so the error holds at every
// rank, and the order of values and merges leaves no trace.

/** Buckets in ascending order, and the count of each, which is above 0. */
export interface DDSketch {
  buckets: number[];
  counts: number[];
}

/** Numbers the buckets in the order of their values. Bucket 0 holds 0, and `-b` is the mirror image of `b`. */
export class BucketScale {
  /** The logarithm of the ratio between neighbouring buckets. */
  readonly #width: number;
  /** The bucket of 1, chosen so that the least positive number has a bucket above 0. */
  readonly #bucketOfOne: number;

  constructor(error: number) {
    // A millionth narrower than the error allows, which leaves room for rounding at a bucket's edge.
    this.#width = 2 * Math.log1p(error * 0.999999);
    this.#bucketOfOne = Math.ceil(745 / this.#width) + 1;
  }

  bucketOf(value: number): number {
    if (value === 0) return 0;
    const bucket = this.#bucketOfOne + Math.round(Math.log(Math.abs(value)) / this.#width);
    return value > 0 ? bucket : -bucket;
  }

  middleOf(bucket: number): number {
    if (bucket === 0 || !Number.isFinite(bucket)) return bucket;
    const size = Math.exp((Math.abs(bucket) - this.#bucketOfOne) * this.#width);
    return Math.sign(bucket) * Math.min(Math.max(size, Number.MIN_VALUE), Number.MAX_VALUE);
  }
}

export const emptySketch = (): DDSketch => ({ buckets: [], counts: [] });

/** Where a bucket is, or would go. */
function placeOf(buckets: readonly number[], bucket: number): number {
  let low = 0;
  let high = buckets.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((buckets[middle] as number) < bucket) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A list that grows in place reserves room for 16 more, which would be most of the weight of a small sketch. */
function insertAt(list: number[], place: number, value: number): number[] {
  list.splice(place, 0, value);
  return list.length <= 12 ? list.slice() : list;
}

function changeCount(sketch: DDSketch, place: number, bucket: number, change: number): void {
  const { buckets, counts } = sketch;
  if (place === buckets.length || buckets[place] !== bucket) {
    sketch.buckets = insertAt(buckets, place, bucket);
    sketch.counts = insertAt(counts, place, change);
    return;
  }
  const count = (counts[place] as number) + change;
  counts[place] = count;
  if (count === 0) {
    buckets.splice(place, 1);
    counts.splice(place, 1);
  }
}

export function countValue(sketch: DDSketch, bucket: number): DDSketch {
  changeCount(sketch, placeOf(sketch.buckets, bucket), bucket, 1);
  return sketch;
}

/** Adds the counts of `other`, or with a `sign` of -1 takes them out again. They are whole, so that is exact. */
export function addCounts(into: DDSketch, other: DDSketch, sign: 1 | -1): DDSketch {
  let place = 0;
  for (let index = 0; index < other.buckets.length; index++) {
    const bucket = other.buckets[index] as number;
    while (place < into.buckets.length && (into.buckets[place] as number) < bucket) place++;
    changeCount(into, place, bucket, sign * (other.counts[index] as number));
  }
  return into;
}

/** The bucket of the value that would stand at `q * (count - 1)`, rounded down, if all were sorted. */
export function bucketAt({ buckets, counts }: DDSketch, q: number): number | undefined {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const rank = q * (total - 1);
  let passed = 0;
  for (let place = 0; place < counts.length; place++) {
    passed += counts[place] as number;
    if (passed > rank) return buckets[place];
  }
  return undefined;
}
