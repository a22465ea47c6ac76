import type { SlidingStrategy } from './sliding-aggregate.js';
import { TwoStacks } from './two-stacks.js';

/** For windows whose slices leave one by one, oldest first. */
export const slidingQueue: SlidingStrategy = (fold) => (id) => new TwoStacks(id, fold);
