import fc from 'fast-check';
import { range, map } from 'rxjs';
import { agg, tumblingEventTime } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import type { MergingFold } from '../../lib/aggregators/aggregator.js';
import { drive, expectError, thrownBy } from '../support/drive.js';

const itself = (value: any) => value;
const asFold = (aggregator: unknown) => aggregator as MergingFold;
const sketchOf = (fold: MergingFold, values: unknown[]) =>
  values.reduce((sketch, value) => fold.add(sketch, value, 0), fold.create());
const resultOf = (aggregator: unknown, values: unknown[]): any =>
  asFold(aggregator).result(sketchOf(asFold(aggregator), values));
const times = <V>(length: number, make: (index: number) => V) =>
  Array.from({ length }, (_, index) => make(index));

/** Park and Miller's generator, as fractions between 0 and 1. */
let state = 14;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;

/** Splits the values into sketches at random, and merges those in a random tree. */
function expectOrderFree(aggregator: unknown, values: fc.Arbitrary<unknown[]>) {
  const fold = asFold(aggregator);
  fc.assert(
    fc.property(values, fc.integer({ min: 1, max: 8 }), (all, partCount) => {
      const parts = times(partCount, (): unknown[] => []);
      for (const value of [...all].reverse()) parts[Math.floor(random() ** 2 * partCount)].push(value);
      const sketches = parts.map((part) => sketchOf(fold, part));
      const takeOne = () => sketches.splice(Math.floor(random() * sketches.length), 1)[0];
      while (sketches.length > 1) {
        const later = takeOne();
        const before = structuredClone(later);
        sketches.push(fold.merge(takeOne(), later));
        expect(later).toEqual(before);
      }
      expect(fold.result(sketches[0])).toEqual(resultOf(fold, all));
    }),
    { seed: 14, numRuns: 150 },
  );
}

describe('approxQuantile', () => {
  const QUANTILES = [0, 0.001, 0.01, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999, 1];

  function expectWithin(error: number, values: number[]) {
    const sorted = Float64Array.from(values).sort();
    const estimates = resultOf(agg.approxQuantile(QUANTILES, itself, { error }), values);
    QUANTILES.forEach((q, index) => {
      const exact = sorted[Math.floor(q * (values.length - 1))];
      expect(Math.abs(estimates[index] - exact)).toBeLessThanOrEqual(error * Math.abs(exact));
    });
  }

  it.each([
    ['uniform', () => 1000 * random()],
    ['heavy-tailed', () => random() ** -4],
    ['constant', () => 42],
    ['signed', () => Math.tan(Math.PI * (random() - 0.5))],
    ['mostly zero', () => Math.round(random() * 2.5 - 1.25)],
  ])('keeps its error on %s data', (_, draw) => {
    for (const error of [0.2, 0.01, 0.001]) expectWithin(error, times(10_000, draw));
  });

  it('keeps its error from the least number to the greatest', () => {
    const values = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 });
    const isNormal = (value: number) => value === 0 || Math.abs(value) >= 2 ** -1022;
    fc.assert(
      fc.property(values, (all) => expectWithin(0.01, [1, ...all.filter(isNormal)])),
      { seed: 14, numRuns: 300 },
    );
  });

  it('gives infinite values as they are, and undefined for no values', () => {
    const three = agg.approxQuantile([0, 0.5, 1], itself);
    expect(resultOf(three, [Infinity, -0, -Infinity])).toEqual([-Infinity, 0, Infinity]);
    expect(resultOf(three, [null])).toStrictEqual([undefined, undefined, undefined]);
    expect(resultOf(agg.approxQuantile(0.5, itself), [])).toBeUndefined();
  });

  it('gives the same result for any order of values and merges', () => {
    const values = fc.array(fc.oneof(fc.integer({ min: -9, max: 9 }), fc.double({ noNaN: true })), {
      maxLength: 100,
      size: 'max',
    });
    expectOrderFree(agg.approxQuantile(QUANTILES, itself), values);
  });

  it('holds at most 116 buckets for each factor of ten', () => {
    const fold = asFold(agg.approxQuantile(0.5, itself));
    const buckets = fold.heldEvents!(
      sketchOf(
        fold,
        times(100_000, () => 10 ** (6 * random())),
      ),
    );
    expect(buckets).toBeGreaterThan(6 * 110);
    expect(buckets).toBeLessThanOrEqual(6 * 116);
  });

  it("gives a day's p99 at 125 events a second, within the default limits", () => {
    const values: unknown[] = [];
    range(0, 125 * 86_400)
      .pipe(
        map((index) => ({ at: 8 * index, latency: 1 + (index % 1000) })),
        tumblingEventTime({ size: '1d', time: 'at', aggregate: agg.approxQuantile(0.99, 'latency') }),
      )
      .subscribe({ next: ({ value }) => values.push(value), error: (error) => values.push(error) });
    expect(values).toHaveLength(1);
    expect(Math.abs((values[0] as number) - 990)).toBeLessThanOrEqual(9.9);
  }, 60_000);
});

describe('approxCountDistinct', () => {
  const count = (values: unknown[], error?: number) =>
    resultOf(agg.approxCountDistinct(itself, { error }), values);

  it.each([
    ['consecutive numbers', (index: number) => index],
    ['fractions', (index: number) => -index / 8],
    ['similar strings', (index: number) => `user-${index}@example.com`],
    ['pairs', (index: number) => [index % 7, Math.floor(index / 7)]],
  ])('keeps its standard error, without bias, on %s', (_, valueAt) => {
    // 1.04 / √256 is just this error, so no rounding of the size helps.
    const error = 0.0651;
    for (const size of [20, 400, 2500]) {
      const errors = times(
        50,
        (trial) =>
          count(
            times(size, (index) => valueAt(trial * size + index)),
            error,
          ) /
            size -
          1,
      );
      const mean = (numbers: number[]) => numbers.reduce((a, b) => a + b) / numbers.length;
      // Three standard deviations of what 50 trials can show.
      expect(Math.sqrt(mean(errors.map((each) => each ** 2)))).toBeLessThan(1.3 * error);
      expect(Math.abs(mean(errors))).toBeLessThan(0.43 * error);
    }
  });

  it('is exact for small counts at the default error, and within three times the error for large ones', () => {
    const users = (size: number) => times(size, (index) => `u${index}`);
    for (const size of [0, 1, 100, 512]) expect(count(users(size))).toBe(size);
    for (const size of [513, 5000, 40_000, 500_000])
      expect(Math.abs(count(users(size)) / size - 1)).toBeLessThan(0.03);
  });

  it('is not swayed by how often values repeat', () => {
    const heavyTailed = times(50_000, () => Math.floor(random() ** -2.5));
    expect(count(heavyTailed)).toBe(count([...new Set(heavyTailed)]));
    expect(count(times(1000, () => 'same'))).toBe(1);
  });

  it('compares values as countDistinct does', () => {
    const once = () => [
      1,
      '1',
      1n,
      true,
      'true',
      'number 1',
      '',
      NaN,
      [1],
      ['1'],
      [0, null],
      new Date(1),
      [new Date(1)],
      { a: 1 },
    ];
    const values = [...once(), ...once(), 0, -0, { a: 1, b: 2 }, { b: 2, a: 1 }, null, undefined];
    expect(count(values)).toBe(16);
    expect(resultOf(agg.countDistinct(itself), values)).toBe(16);
  });

  it('refuses a value that compares by identity', () => {
    for (const value of [new Map(), Symbol(), [{}], { nested: [] }]) {
      expectError(
        thrownBy(() => count([value])),
        'INVALID_VALUE',
        /^agg.approxCountDistinct: the selected value must be a string/,
      );
    }
  });

  it('gives the same result for any order of values and merges, before and after it turns dense', () => {
    expectOrderFree(
      agg.approxCountDistinct(itself, { error: 0.05 }),
      fc.array(fc.nat(200), { maxLength: 100, size: 'max' }),
    );
  });

  it('grows with the count, up to 16 kB', () => {
    const fold = asFold(agg.approxCountDistinct(itself));
    expect(fold.heldEvents!(sketchOf(fold, [1, 2, 2]))).toBe(2);
    const full = sketchOf(fold, times(50_000, itself));
    expect((full as Uint8Array).byteLength).toBe(16_384);
    expect(fold.heldEvents!(full)).toBe(512);
  });
});

it.each([
  ['approxQuantile', agg.approxQuantile(0.5, 'value')],
  ['approxCountDistinct', agg.approxCountDistinct('value')],
])('%s counts towards limits.events as it grows, and not as values repeat', (_, aggregate) => {
  const run = drive(tumblingEventTime<any>({ size: 10, time: 'time', aggregate, limits: { events: 50 } }));
  run.send(...times(1000, (index) => ({ time: 1, value: index % 10 })));
  expect(run.error).toBeUndefined();
  run.send(...times(100, (index) => ({ time: 1, value: 2 ** index })));
  expectError(run.error, 'LIMIT_EXCEEDED', /limits.events/);
});

it('an error that is no small fraction is refused at once', () => {
  for (const error of [0, 1, -0.1, 1e-9, NaN, '1%'] as any[]) {
    expectError(
      thrownBy(() => agg.approxQuantile(0.5, 'x', { error })),
      'INVALID_OPTION',
      /^agg.approxQuantile: error must be at least 0.0001/,
    );
    expectError(
      thrownBy(() => agg.approxCountDistinct('x', { error })),
      'INVALID_OPTION',
      /^agg.approxCountDistinct: error must be at least 0.001/,
    );
  }
});
