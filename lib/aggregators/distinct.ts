import { described } from '../base/description.js';
import { toId, toKey } from '../base/key-id.js';
import { KeyMap, type Keyed } from '../base/key-map.js';
import { toReader } from '../base/selector.js';
import { allInputs, type Fold } from './aggregator.js';
import type { FieldName, Reading, ValueSelector } from './selector-types.js';
import { isMissing, selectValue } from './values.js';

export type DistinctValues = KeyMap<Keyed>;

/** Its accumulator is a table of keys, which only the build that made it can read and fill. */
export interface DistinctFold extends Fold<DistinctValues> {
  readonly valuesOf: (seen: DistinctValues) => unknown[];
  readonly addValue: (seen: DistinctValues, value: unknown) => DistinctValues;
}

function addValue(seen: DistinctValues, value: unknown): DistinctValues {
  if (isMissing(value)) return seen;
  const id = toId(value);
  if (seen.get(id) === undefined) seen.add({ id });
  return seen;
}

/**
 * The exact number of different values, which compare as keys do.
 *
 * @example
 * clicks$.pipe(tumblingEventTime({ size: '1d', time: 'at', aggregate: agg.countDistinct('user') }));
 */
export function countDistinct<T, F extends FieldName = string>(
  of: ValueSelector<T, F>,
): Reading<T, F, number>;
export function countDistinct(of: unknown): Fold {
  // Unlike that of `count`, this selector is required.
  toReader(of, 'agg.countDistinct: the selector');
  const values = selectValue('countDistinct', of);
  const fold: DistinctFold = {
    ...allInputs(values),
    create: () => new KeyMap(),
    add: (seen, event) => addValue(seen, values.read(event)),
    merge(into, later) {
      for (const entry of later.values()) if (into.get(entry.id) === undefined) into.add(entry);
      return into;
    },
    result: (seen) => seen.size,
    copies: true,
    heldEvents: (seen) => seen.size,
    valuesOf: (seen) => Array.from(seen.values(), ({ id }) => toKey(id)),
    addValue,
  };
  return described(fold, 'countDistinct', of);
}
