import fc from 'fast-check';
import { agg, EventTimeError, numeric, tumblingEventTime } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { drive, expectError, resultsOf, thrownBy } from '../support/drive.js';

const SEEDED = { seed: 14, numRuns: 2000 };
const operator = (aggregate: any) => tumblingEventTime<any>({ size: 10, time: 'time', aggregate });
const over = (aggregate: any, ...prices: unknown[]) =>
  resultsOf(
    prices.map((price) => ({ time: 1, price })),
    operator(aggregate),
  )[0].value;
const price = numeric<any>('price');
const read = (value: unknown) => price({ price: value });

it('prices as text are summed, and a blank one is skipped', () => {
  expect(over(agg.sum(price), '9.50', '10.25', '')).toBe(19.75);
});

it.each([
  [' -12.5\t', -12.5],
  ['+7', 7],
  ['.5', 0.5],
  ['5.', 5],
  ['007', 7],
  ['1E3', 1000],
  ['2.5e-8', 2.5e-8],
  [Infinity, Infinity],
  [-42n, -42],
  [2n ** 60n, 2 ** 60],
])('%o reads as %d', (value, expected) => expect(read(value)).toBe(expected));

it('null, undefined, NaN and blank strings are skipped', () => {
  const aggregate = { count: agg.count(price), mean: agg.mean(price) };
  expect(over(aggregate, null, undefined, NaN, '', ' \n', '4')).toEqual({ count: 1, mean: 4 });
});

it('anything else is an invalid value, in a message that names the field', () => {
  const texts = [
    '1,000',
    '1 000',
    '1_000',
    '$5',
    '5%',
    '0x10',
    '0b1',
    'NaN',
    'Infinity',
    '1e999',
    '1e',
    '.',
    '-',
    '１',
  ];
  for (const value of [...texts, 2n ** 53n + 1n, 10n ** 400n, true, [4], {}, new Date(1), Symbol()]) {
    const { error } = drive(operator(agg.sum(price))).send({ time: 1, price: value });
    expectError(error, 'INVALID_VALUE', /^numeric: price must be .*; got /);
  }
});

it('it takes a function, and serves aggregators that keep values too', () => {
  const doubled = numeric<any>((event) => `${event.price}0`);
  const aggregate = {
    max: agg.max(doubled),
    first: agg.first(price),
    all: agg.collect(price),
    distinct: agg.countDistinct(price),
  };
  expect(over(aggregate, '1', '1.0', '2')).toEqual({ max: 20, first: 1, all: [1, 1, 2], distinct: 2 });
});

it('a selector that is neither a name nor a function is refused at once', () => {
  expectError(
    thrownBy(() => numeric(3 as any)),
    'INVALID_OPTION',
    /^numeric: the selector must be a field name or a function/,
  );
});

describe('fuzzing', () => {
  const isDigits = (text: string) => [...text].every((character) => '0123456789'.includes(character));
  const unsigned = (text: string) => (text[0] === '+' || text[0] === '-' ? text.slice(1) : text);

  /** The grammar again, without a regular expression. */
  function isDecimal(text: string) {
    const [mantissa, exponent = '0', ...moreExponents] = text.replaceAll('E', 'e').split('e');
    const [whole, fraction = '', ...morePoints] = unsigned(mantissa).split('.');
    const runs = [whole + fraction, unsigned(exponent)];
    return !moreExponents.length && !morePoints.length && runs.every((run) => run !== '' && isDigits(run));
  }

  it("any string gives its value, or is skipped as blank, or gives the library's error", () => {
    const nearlyNumbers = fc.string({ unit: fc.constantFrom(...'00112399..eE+- \tx,_n'), maxLength: 7 });
    const outcomes = new Set<string>();
    fc.assert(
      fc.property(fc.oneof(nearlyNumbers, nearlyNumbers, fc.string({ unit: 'binary' })), (text) => {
        const trimmed = text.trim();
        if (trimmed === '') {
          outcomes.add('blank');
          expect(read(text)).toBeUndefined();
        } else if (isDecimal(trimmed) && Number.isFinite(parseFloat(trimmed))) {
          outcomes.add('number');
          expect(read(text)).toBe(parseFloat(trimmed));
        } else {
          outcomes.add('invalid');
          expect(() => read(text)).toThrow(EventTimeError);
        }
      }),
      SEEDED,
    );
    expect(outcomes.size).toBe(3);
  });

  it('a number reads back from each way to print it', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        for (const text of [
          String(value),
          value.toExponential().toUpperCase(),
          ` ${value.toPrecision(17)} `,
        ]) {
          expect(read(text)! + 0).toBe(value + 0);
        }
      }),
      SEEDED,
    );
  });

  // A parser that took quadratic time would need hours for each of these.
  it('strings of millions of characters are read or refused', () => {
    const digits = '1'.repeat(2_000_000);
    const spaces = ' '.repeat(2_000_000);
    for (const text of [
      `${digits}x`,
      `${digits}.${digits}x`,
      `1e${digits}x`,
      `${spaces}x`,
      `1${spaces}1`,
      digits,
    ]) {
      expect(() => read(text)).toThrow(EventTimeError);
    }
    expect(read(`${spaces}0.${digits}${spaces}`)).toBe(1 / 9);
  });
});
