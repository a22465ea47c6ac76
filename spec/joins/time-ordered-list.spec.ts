import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TimeOrderedList } from '../../lib/joins/time-ordered-list.js';

const ORDERS: Record<string, (index: number, noise: number) => number> = {
  'in order': (index) => index >> 2,
  'nearly in order': (index, noise) => index - (noise % 200),
  'newest first': (index) => -(index >> 1),
  'in no order': (_index, noise) => noise,
  'all at once': () => 7,
};

it.each(Object.keys(ORDERS))('a TimeOrderedList filled %s stays in step with a sorted array', (order) => {
  const noises = fc.array(fc.noBias(fc.nat(999)), { minLength: 1200, maxLength: 1200 });
  const property = fc.property(noises, fc.constantFrom(0, 3, 5, 7), (list, shiftsInTen) => {
    const tested = new TimeOrderedList<number>();
    const sorted: [number, number][] = [];
    list.forEach((noise, index) => {
      const time = ORDERS[order](index, noise);
      if (sorted.length && noise % 10 < shiftsInTen) {
        expect(tested.shift()).toBe(sorted.shift()![1]);
      } else {
        tested.insert(time, index);
        sorted.splice(sorted.filter(([other]) => other <= time).length, 0, [time, index]);
      }
      const position = tested.seek(time, -3);
      const found = tested.timeAt(position) < Infinity ? tested.valueAt(position) : undefined;
      expect(found).toBe(sorted.find(([other]) => other >= time - 3)?.[1]);
      expect(tested.firstTime).toBe(sorted[0]?.[0] ?? Infinity);
    });
    expect([...tested.entries()]).toEqual(sorted);
    expect(tested.size).toBe(sorted.length);
  });
  fc.assert(property, { seed: 15, numRuns: 10 });
});
