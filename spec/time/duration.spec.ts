import fc from 'fast-check';
import { EventTimeError } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { parseDelay, parseOffset, parseSize } from '../../lib/time/duration.js';
import { SEEDED } from '../properties/model.js';
import { expectError, thrownBy } from '../support/drive.js';

const read = (value: unknown) => parseDelay(value, 'hop: allowedLateness');

describe('durations', () => {
  it.each([
    [250, 250],
    [0, 0],
    [Infinity, Infinity],
    ['250ms', 250],
    ['10s', 10_000],
    ['5m', 300_000],
    ['2h', 7_200_000],
    ['1d', 86_400_000],
    ['1w', 604_800_000],
    ['1h30m', 5_400_000],
    ['1.5h', 5_400_000],
    ['.5s', 500],
    ['1.1s', 1100],
    ['0s', 0],
    ['10 minutes', 600_000],
    ['90 min', 5_400_000],
    [' 2 HOURS ', 7_200_000],
    ['10S', 10_000],
    ['5MS', 5],
    ['5 Min', 300_000],
    ['1 hour, 30 minutes', 5_400_000],
    ['1 hour and 30 minutes', 5_400_000],
    ['1h 30m', 5_400_000],
    ['PT10M', 600_000],
    ['pt0,5s', 500],
    ['P1DT1H', 90_000_000],
    ['P2W', 1_209_600_000],
    ['P0Y0M1D', 86_400_000],
    [{ hours: 1, minutes: 30 }, 5_400_000],
    [{ years: 0, months: 0, days: 1, seconds: undefined }, 86_400_000],
    [{}, 0],
  ])('%j is %d ms', (value, expected) => expect(read(value)).toBe(expected));

  it.each([
    ['1mo', 1],
    ['3 months', 3],
    ['1y', 12],
    ['1.5y', 18],
    ['P1Y2M', 14],
    [{ years: 1, months: 1 }, 13],
  ])('%j is %d months', (value, length) => {
    expect(parseSize(value, 'size')).toEqual({ length, unit: 'month' });
    expectError(
      thrownBy(() => read(value)),
      'INVALID_OPTION',
      /^hop: allowedLateness must be of a fixed length/,
    );
  });

  it.each(['-8h', '-PT8H', '-7h60m', { hours: -8 }])('%j is a negative offset', (value) =>
    expect(parseOffset(value, 'offset')).toBe(-28_800_000),
  );

  it.each(['1M', '1 M', '1h30M'])('%s is ambiguous', (value) =>
    expectError(
      thrownBy(() => read(value)),
      'INVALID_OPTION',
      /'m' for minutes or 'mo' for months/,
    ),
  );

  it.each([
    '',
    '10',
    's',
    '10 parsecs',
    '1h30',
    '1h,',
    '1..5h',
    '1,5h',
    '1e3s',
    'P',
    'PT',
    'P1H',
    'P1DT',
    'PT1.2.3S',
    '--1s',
    '1mo1d',
    -1,
    '-1s',
    NaN,
    null,
    true,
    [[5]],
    new Date(5),
    { minuets: 5 },
    { hours: '1' },
  ])('%j is refused', (value) => {
    expectError(
      thrownBy(() => read(value)),
      'INVALID_OPTION',
      /^hop: allowedLateness must be/,
    );
  });
});

describe('fuzzed durations', () => {
  const units = {
    ms: 1,
    milliseconds: 1,
    s: 1e3,
    SEC: 1e3,
    m: 6e4,
    Minutes: 6e4,
    h: 36e5,
    hr: 36e5,
    d: 864e5,
    days: 864e5,
    w: 6048e5,
  };
  const term = fc.tuple(fc.nat(99_999), fc.constantFrom('', ' '), fc.constantFrom(...Object.entries(units)));

  it('any run of terms is their sum', () => {
    fc.assert(
      fc.property(
        fc.array(term, { minLength: 1, maxLength: 4 }),
        fc.constantFrom('', ' ', ', '),
        (terms, joint) => {
          const text = terms
            .map(([hundredths, gap, [unit]]) => `${hundredths / 100}${gap}${unit}`)
            .join(joint);
          const total = terms.reduce((sum, [hundredths, , [, scale]]) => sum + hundredths * scale, 0) / 100;
          expect(read(text)).toBe(total);
        },
      ),
      { ...SEEDED, numRuns: 2000 },
    );
  });

  it('any jumble is the sum of its terms or an EventTimeError', () => {
    const scale: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 36e5 };
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'0155.msh '), maxLength: 8 }), (text) => {
        const terms = text
          .trim()
          .split(/(?<=[a-z])\s*(?=[\d.])/)
          .map((each) => /^(\d*\.?\d+) *(ms|s|m|h)$/.exec(each));
        if (terms.includes(null)) expect(thrownBy(() => read(text))).toBeInstanceOf(EventTimeError);
        else
          expect(read(text)).toBeCloseTo(
            terms.reduce((sum, match) => sum + +match![1] * scale[match![2]], 0),
            3,
          );
      }),
      { ...SEEDED, numRuns: 5000 },
    );
  });

  // A parser that is quadratic on these would need hours, not the test's timeout.
  it.each(['', 'P', 'PT', '1s', '1.', '1s and'])('%j and a million more characters is refused', (head) => {
    for (const filler of ['1', ' ', '.', 's', '1s', ', '])
      expect(thrownBy(() => read(`${head}${filler.repeat(1e6)}!`))).toBeInstanceOf(EventTimeError);
  });
});
