import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { EventTimeError, tumblingEventTime } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { collectWarnings } from '../feeds/read.js';
import { SEEDED } from '../properties/model.js';
import { drive, expectError } from '../support/drive.js';

// Small strings of digits look like seconds, and say so.
collectWarnings();

/** The time that an aggregator is given, or the error. */
function read(time: unknown, timeZone?: string): any {
  const aggregate = {
    create: () => NaN,
    add: (_: number, __: unknown, at: number) => at,
    result: (at: number) => at,
  };
  const run = drive(tumblingEventTime<any, number>({ size: 1, time: 'time', timeZone, aggregate }))
    .send({ time })
    .complete();
  return run.error ?? run.results[0].value;
}

const AT = Date.UTC(2020, 3, 15, 8, 5);

describe('timestamps', () => {
  it.each([
    AT,
    BigInt(AT),
    String(AT),
    ` ${AT} `,
    new Date(AT),
    runInNewContext(`new Date(${AT})`),
    { epochMilliseconds: AT },
    '2020-04-15T08:05',
    '2020-04-15 08:05',
    '2020-04-15 8:05:00',
    '2020-04-15t08:05:00z',
    '2020-04-15T08:05:00.000000000Z',
    '2020-04-15 08:05:00 UTC',
    '\t2020-04-15 08:05 utc\n',
    '2020-04-15T10:05+02:00',
    '2020-04-15 10:05:00+02',
    '2020-04-15 02:35:00 -0530',
    '2020/04/15 08:05',
    '2020/4/15 08:05:00',
    '20200415T080500Z',
    'Wed, 15 Apr 2020 08:05:00 GMT',
    '15 apr 2020 10:05 +0200',
    'WED, 15 APR 2020 04:05:00 EDT',
    'Wed, 15 Apr 20 00:05:00 PST',
    'Wed, 15 Apr 2020 10:05:00 +0200 (CEST)',
  ])('%o is 08:05 UTC on 15 April 2020', (time) => expect(read(time)).toBe(AT));

  it.each([
    [-23.5, -23.5],
    ['-23.5', -23.5],
    ['2020-04-15', Date.UTC(2020, 3, 15)],
    ['2024-02-29', Date.UTC(2024, 1, 29)],
    ['2020-04-15 08:05:00.5', AT + 500],
    ['2020-04-15 08:05:00,25', AT + 250],
    ['2020-04-15 08:05:00.1235', AT + 123.5],
    ['2020-04-15T24:00', Date.UTC(2020, 3, 16)],
    ['2016-12-31T23:59:60Z', Date.UTC(2016, 11, 31, 23, 59, 59)],
    ['0050-03-01', Date.parse('0050-03-01T00:00Z')],
    ['9999-12-31T23:59:59.999999999Z', 253402300799999],
  ])('%o is %d', (time, expected) => expect(read(time)).toBe(expected));

  it('a long fraction never rounds up into the next millisecond', () => {
    expect(Math.floor(read(`2020-04-15 08:04:59.${'9'.repeat(40)}`))).toBe(AT - 1);
  });

  it.each([
    ['2025-06-01 12:00', '2025-06-01T10:00Z'],
    ['2025-06-01', '2025-05-31T22:00Z'],
    ['2025-06-01 12:00Z', '2025-06-01T12:00Z'],
    ['2025-03-30 02:30', '2025-03-30T01:30Z'],
    ['2025-03-30 03:00', '2025-03-30T01:00Z'],
    ['2025-10-26 02:30', '2025-10-26T00:30Z'],
    ['2025-10-26 03:00', '2025-10-26T02:00Z'],
    ['1 Jun 2025 12:00', '2025-06-01T10:00Z'],
  ])('%s in Madrid is %s', (time, expected) =>
    expect(read(time, 'Europe/Madrid')).toBe(Date.parse(expected)),
  );

  it.each([
    null,
    undefined,
    NaN,
    Infinity,
    true,
    '',
    ' ',
    'now',
    {},
    [[AT]],
    new Date(NaN),
    { epochMilliseconds: '1' },
    Symbol('at'),
    '03/04/2020',
    '15.04.2020',
    '2025-02-30',
    '2025-02-30T00:00:00.000Z',
    '2020-04-15T25:00:00Z',
    '2023-02-29',
    '2020-13-01',
    '2020-00-10',
    '2020-04-00',
    '2020-04/15',
    '2020-04',
    '2020-04-15 25:00',
    '2020-04-15 24:01',
    '2020-04-15 08:60',
    '2020-04-15 08:05:61',
    '2020-04-15 08:05+24:00',
    '2020-04-15 08:05 CET',
    '2020-04-15 08:05 pm',
    '31 Apr 2020 08:05 GMT',
    '15 Anf 2020 08:05 GMT',
    '15 Foo 2020 08:05 GMT',
    '1e3',
    '0x10',
  ])('%o is invalid', (time) =>
    expectError(read(time), 'INVALID_TIMESTAMP', /^tumblingEventTime: time .* year first.*onInvalid/),
  );

  it.each([AT * 1000, BigInt(AT) * 1_000_000n, `${AT}000`])('%o is taken for a finer unit', (time) => {
    expectError(read(time), 'INVALID_TIMESTAMP', /microseconds or nanoseconds/);
  });
});

describe('fuzzed timestamps', () => {
  const pad = (value: number, width = 2) => String(value).padStart(width, '0');

  it('random fields give the instant that they spell, or an error if there is none', () => {
    const fields = fc.tuple(
      fc.nat(9998),
      fc.nat(13),
      fc.nat(32),
      fc.nat(23),
      fc.nat(61),
      fc.nat(59),
      fc.nat(999),
      fc.integer({ min: -840, max: 840 }),
    );
    fc.assert(
      fc.property(
        fields,
        fc.constantFrom('-', '/'),
        fc.constantFrom('T', 't', ' '),
        ([year, month, day, hour, minute, second, ms, offset], dash, gap) => {
          const date = `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
          const clock = `${pad(hour)}:${pad(minute)}:${pad(second)}.${pad(ms, 3)}`;
          const zone = `${offset < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(offset) / 60))}:${pad(Math.abs(offset) % 60)}`;
          const exists = new Date(`${date}T${clock}Z`).toJSON()?.startsWith(date);
          const actual = read(date.replaceAll('-', dash) + gap + clock + zone);
          if (exists) expect(actual).toBe(Date.parse(`${date}T${clock}${zone}`));
          else expect(actual).toBeInstanceOf(EventTimeError);
        },
      ),
      { ...SEEDED, numRuns: 3000 },
    );
  });

  it('whatever Date writes is read back', () => {
    fc.assert(
      fc.property(fc.integer({ min: -3e10, max: 2.5e11 }), fc.nat(999), (seconds, ms) => {
        const date = new Date(seconds * 1000 + ms);
        expect([read(date.toISOString()), read(date.toUTCString())]).toEqual([+date, +date - ms]);
        expect(read(date.toISOString().replace(/\.\d+/, ''))).toBe(+date - ms);
      }),
      SEEDED,
    );
  });

  it('a damaged one gives an error, or the instant that Date reads in it', () => {
    const damage = fc.tuple(
      fc.nat(28),
      fc.nat(2),
      fc.string({ unit: fc.constantFrom(...'0189:-+./TZ x'), maxLength: 2 }),
    );
    fc.assert(
      fc.property(damage, ([at, cut, patch]) => {
        const good = '2020-04-15T08:05:07.250+01:00';
        const text = good.slice(0, at) + patch + good.slice(at + cut);
        const actual = read(text);
        if (typeof actual !== 'number') return expectError(actual, 'INVALID_TIMESTAMP', /invalid/);
        // Date takes ISO 8601 only at its strictest, and looser spellings only with a space.
        expect(Math.floor(actual)).toBe(Date.parse(text) || Date.parse(text.trim().replace('T', ' ')));
      }),
      { ...SEEDED, numRuns: 3000 },
    );
  });

  it('anything at all gives a time or an EventTimeError', () => {
    fc.assert(
      fc.property(fc.anything({ withBigInt: true, withDate: true, withNullPrototype: true }), (value) => {
        const actual = read(value);
        expect(Number.isFinite(actual) || actual instanceof EventTimeError).toBe(true);
      }),
      SEEDED,
    );
  });

  // A parser that is quadratic on these would need hours, not the test's timeout.
  it.each([
    '',
    '2020-',
    '2020-04-15',
    '2020-04-15 08:05:00.',
    'Wed,',
    '15 Apr 2020 08:05',
    '15 Apr 2020 08:05 GMT (',
  ])('%j and a million more characters is refused', (head) => {
    for (const filler of ['1', ' ', '(', '1 ', '-'])
      expect(read(`${head}${filler.repeat(1e6)}!`)).toBeInstanceOf(EventTimeError);
  });
});
