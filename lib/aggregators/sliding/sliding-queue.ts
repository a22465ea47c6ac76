import { descriptionOf } from '../../base/description.js';
import type { MergingFold } from '../aggregator.js';
import { RetractingTotal } from './retracting-total.js';
import { distinctRetraction, sketchRetraction } from './retractions.js';
import { SideBySide } from './side-by-side.js';
import { SliceList } from './slice-list.js';
import type { SlidingFactory, SlidingStrategy } from './sliding-aggregate.js';
import { TwoStacks } from './two-stacks.js';

function sideBySide(parts: readonly MergingFold[]): SlidingFactory | undefined {
  if (!parts.some(specialised)) return undefined;
  const factories = parts.map(slidingQueue);
  return (id) => {
    const aggregates = factories.map((make) => make(id));
    return new SideBySide(id, aggregates);
  };
}

/**
 * A better way than two stacks, for the built-ins that have one. They are listed here, and not beside each
 * aggregator, so that an app without sliding windows does not carry them.
 */
function specialised(fold: MergingFold): SlidingFactory | undefined {
  const { name, args = [] } = descriptionOf(fold) ?? {};
  switch (name) {
    case 'collect':
    case 'quantile':
      return (id) => new SliceList(id, fold);
    case 'countDistinct':
      return (id) => new RetractingTotal(id, fold, distinctRetraction);
    case 'approxQuantile':
      return (id) => new RetractingTotal(id, fold, sketchRetraction);
    case 'where':
      return specialised(args[1] as MergingFold);
    case 'combine':
      return sideBySide(args[1] as MergingFold[]);
    default:
      return undefined;
  }
}

/** For windows whose slices leave one by one, oldest first. */
export const slidingQueue: SlidingStrategy = (fold) => specialised(fold) ?? ((id) => new TwoStacks(id, fold));
