// The stored form of the two sketches. A sketch cannot be turned back into its values, so the numbering of
// buckets and the hash function are part of the stored format too.
import { BucketScale, type DDSketch } from '../../aggregators/sketches/dd-sketch.js';
import {
  addHash,
  HASH_BITS,
  MAX_RANK,
  registersFor,
  type HyperLogLog,
} from '../../aggregators/sketches/hyper-log-log.js';
import { count, ensure, fields, listOf, number, optional, shape } from '../shapes.js';
import type { AccumulatorFormat } from './accumulators-built-in.js';

/** `approxQuantile`: the buckets that hold values, in ascending order, and how many each holds. */
const ddSketchShape = fields({ buckets: listOf(number), counts: listOf(count) });

export function ddSketchFormat(error: number): AccumulatorFormat<DDSketch> {
  const greatest = new BucketScale(error).bucketOf(Number.MAX_VALUE);
  const isBucket = (bucket: number): boolean =>
    Math.abs(bucket) === Infinity || (Number.isInteger(bucket) && Math.abs(bucket) <= greatest);
  return {
    save: ({ buckets, counts }) => ({ buckets, counts }),
    load(stored) {
      const { buckets, counts } = ddSketchShape(stored);
      ensure(buckets.every(isBucket), 'has a bucket that no number falls in');
      const ascends = buckets.every(
        (bucket, index) => index === 0 || bucket > (buckets[index - 1] as number),
      );
      ensure(ascends, 'has its buckets out of order');
      ensure(
        counts.length === buckets.length && !counts.includes(0),
        'should have a count above 0 for each bucket',
      );
      return { buckets, counts };
    },
  };
}

const hash = shape<number>('a hash', (stored) => {
  const isInRange =
    Number.isInteger(stored) && (stored as number) >= 0 && (stored as number) < 2 ** HASH_BITS;
  return isInRange && ((stored as number) & MAX_RANK) > 0;
});

const bytes = shape<Uint8Array>(
  'a Uint8Array',
  (stored) => Object.prototype.toString.call(stored) === '[object Uint8Array]' && ArrayBuffer.isView(stored),
);

/** `approxCountDistinct`: the `hashes` while they are few, and afterwards the rank in each of the `registers`. */
const hyperLogLogShape = fields({ hashes: optional(listOf(hash)), registers: optional(bytes) });

export function hyperLogLogFormat(error: number): AccumulatorFormat<HyperLogLog> {
  const registerCount = registersFor(error);
  return {
    save: (sketch) => (sketch instanceof Set ? { hashes: [...sketch] } : { registers: sketch }),
    load(stored) {
      const { hashes, registers } = hyperLogLogShape(stored);
      if (hashes && !registers) {
        return hashes.reduce<HyperLogLog>((sketch, each) => addHash(sketch, each, registerCount), new Set());
      }
      ensure(registers !== undefined && !hashes, 'should have either hashes or registers');
      ensure(registers.length === registerCount, `should have ${registerCount} registers`);
      const areRanks = registers.every((rank) => rank <= MAX_RANK);
      ensure(areRanks, `has a register above ${MAX_RANK}`);
      return new Uint8Array(registers);
    },
  };
}
