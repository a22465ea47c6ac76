// The stored form of what a window join has gathered for one key and window. A side without events is absent:
//
//   { left: { accumulator: 3 } }
import type { Fold } from '../../aggregators/aggregator.js';
import type { PairAccumulator } from '../../joins/pair-fold.js';
import { compact, fields, optional } from '../shapes.js';
import type { AccumulatorFormat } from './accumulators-built-in.js';

export function pairFormat(pair: Fold, left: AccumulatorFormat, right: AccumulatorFormat): AccumulatorFormat {
  const pairShape = fields({
    left: optional(fields({ accumulator: left.load })),
    right: optional(fields({ accumulator: right.load })),
  });
  return {
    save(accumulator) {
      const held = accumulator as PairAccumulator;
      return compact({
        left: held.hasLeft ? { accumulator: left.save(held.left) } : undefined,
        right: held.hasRight ? { accumulator: right.save(held.right) } : undefined,
      });
    },
    load(stored): PairAccumulator {
      const sides = pairShape(stored);
      const empty = pair.create() as PairAccumulator;
      return {
        left: sides.left ? sides.left.accumulator : empty.left,
        right: sides.right ? sides.right.accumulator : empty.right,
        hasLeft: sides.left !== undefined,
        hasRight: sides.right !== undefined,
      };
    },
  };
}
