import type { KeyId } from '../../base/key-id.js';
import type { KeyMap } from '../../base/key-map.js';
import { hasId, idsIn, type DistinctFold, type DistinctValues } from '../distinct.js';
import { addCounts, type DDSketch } from '../sketches/dd-sketch.js';
import type { Retraction } from './retracting-total.js';

/** A value in the total of `countDistinct`, and how many slices have it. */
interface CountedValue {
  readonly id: KeyId;
  slices: number;
}

export const distinctRetraction: Retraction<DistinctValues> = {
  create: (fold: DistinctFold) => fold.createTable<CountedValue>(),
  accumulate(total: KeyMap<CountedValue>, values, sameSlice) {
    for (const id of idsIn(values)) {
      if (sameSlice !== undefined && hasId(sameSlice, id)) continue;
      const counted = total.get(id);
      if (counted === undefined) total.add({ id, slices: 1 });
      else counted.slices++;
    }
  },
  retract(total: KeyMap<CountedValue>, slice) {
    for (const id of idsIn(slice)) {
      const counted = total.get(id) as CountedValue;
      counted.slices--;
      if (counted.slices === 0) total.delete(counted);
    }
  },
};

export const sketchRetraction: Retraction<DDSketch> = {
  create: (fold) => fold.create(),
  accumulate: (total, sketch) => addCounts(total, sketch, 1),
  retract: (total, slice) => addCounts(total, slice, -1),
};
