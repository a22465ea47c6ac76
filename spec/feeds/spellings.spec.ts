import fc from 'fast-check';
import { EventTimeError } from 'rxjs-event-time';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, it, vi } from 'vitest';
import { SEEDED } from '../properties/model.js';
import { expectError } from '../support/drive.js';
import { AT, collectWarnings, read } from './read.js';

collectWarnings();

describe("other programs' timestamps", () => {
  it.each([
    '2020-04-15T10:05:00+02:00[Europe/Paris]',
    '2020-04-15T10:05:00+02:00[!Europe/Paris]',
    '2020-04-15T10:05[Europe/Paris]',
    '2020-04-15T10:05[+02:00]',
    '2020-04-15T08:05Z[UTC]',
    '2020-04-15T08:05Z[!Asia/Tokyo]',
    '2020-04-15T08:05-00:00[!Asia/Tokyo]',
    '2020-04-15T10:05+02:00[GMT+02:00]',
    '2020-04-15T03:05[Etc/GMT+5]',
    '2020-04-15T10:05+02:00[Europe/Paris][u-ca=hebrew][_foo=bar-baz]',
    '2020-04-15T08:05Z[!u-ca=iso8601]',
    '2020-04-15T13:05+05:00[Europe/Paris]',
    '2020-04-15T10:05+02:00[Mars/Olympus]',
    '2020-04-15 08:05:00 +0000 UTC',
    '2020-04-15 10:05:00 +0200 CEST m=+0.000012345',
    '2020-04-15 11:05:00 +0300 +03',
    '2020-04-15 13:50:00 +0545 +0545',
    '2020-04-15 16:05:00 +0800 CST',
    'Wed Apr 15 2020 10:05:00 GMT+0200 (Central European Summer Time)',
    'Wed Apr 15 2020 02:05:00 GMT-0600 (Mountain Daylight Time (Mexico))',
    'Wed Apr 15 2020 17:05:00 GMT+0900 (日本標準時)',
    'Wed Apr 15 2020 08:05:00 GMT+0000',
    '15/Apr/2020:08:05:00 +0000',
    '[15/Apr/2020:01:05:00 -0700]',
    { seconds: AT / 1000, nanos: 0 },
    { seconds: String(AT / 1000) },
    { seconds: BigInt(AT / 1000), nanoseconds: 0 },
    { seconds: { toNumber: () => AT / 1000 }, nanos: 0 },
  ])("%o is 08:05 UTC, whatever the operator's zone", (at) =>
    expect(read(at, { timeZone: 'America/Lima' })).toBe(AT),
  );

  it.each([
    ['2025-10-26T02:30+02:00[Europe/Madrid]', '2025-10-26T00:30Z'],
    ['2025-10-26T02:30+01:00[!Europe/Madrid]', '2025-10-26T01:30Z'],
    ['1971-01-01T00:00-00:45[Africa/Monrovia]', '1971-01-01T00:44:30Z'],
    ['2020-04-15 10:05:00.25 +0200 CEST', '2020-04-15T08:05:00.250Z'],
    ['15/Apr/2020:17:05:00.125', '2020-04-15T08:05:00.125Z'],
    ['2020-04-15T17:05[u-ca=gregory]', '2020-04-15T08:05Z'],
    [{ seconds: -1, nanos: 250_000_000 }, '1969-12-31T23:59:59.250Z'],
  ])('%j, with Tokyo for the zone, is %s', (at, iso) =>
    expect(read(at, { timeZone: 'Asia/Tokyo' })).toBe(Date.parse(iso)),
  );

  it.each([
    '2020-04-15T10:05[Mars/Olympus]',
    '2020-04-15T10:05[BST]',
    '2020-04-15T10:05+02:00[!Mars/Olympus]',
    '2020-04-15T13:05+05:00[!Europe/Paris]',
    '2020-04-15T10:05+02:00[Europe/Paris][!foo=bar]',
    '2020-04-15T10:05+02:00[Europe/Paris][Europe/Rome]',
    '2020-04-15T10:05+02:00[Europe/Paris',
    '2020-04-15T10:05+02:00[]',
    '2020-04-15T10:05+99:00[Europe/Paris]',
    '2020-02-30T10:05+01:00[Europe/Paris]',
    '1586937900000[UTC]',
    '2020-04-15 08:05:00 +0000 pm',
    '2020-04-31 08:05:00 +0000 UTC',
    'Wed Apr 31 2020 10:05:00 GMT+0200',
    'Invalid Date',
    '15/Foo/2020:08:05:00 +0000',
    '15/04/2020:08:05:00 +0000',
    '[15/Apr/2020:08:05:00 +0000',
    { seconds: 1, nanos: 1e9 },
    { seconds: 1, nanos: -1 },
    { seconds: 1.5, nanos: 0 },
    { seconds: '', nanos: 0 },
    { seconds: null, nanos: 0 },
    { seconds: 1, nanos: 'x' },
    { nanos: 5 },
    { minutes: 1, seconds: 30 },
  ])('%j is invalid', (at) => expectError(read(at), 'INVALID_TIMESTAMP', /is invalid/));
});

describe('a random instant', () => {
  const ZONES = ['UTC', 'Europe/Paris', 'America/St_Johns', 'Asia/Kathmandu', 'Australia/Lord_Howe'];
  const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
  const instants = fc.record({
    millis: fc.noBias(fc.integer({ min: 0, max: 7e12 })),
    nanos: fc.oneof(fc.nat(999_999), fc.constantFrom(0, 999_999)),
    zone: fc.constantFrom(...ZONES),
  });

  it('reads back from each spelling', () => {
    fc.assert(
      fc.property(instants, ({ millis, nanos, zone }) => {
        const zoned = new Temporal.ZonedDateTime(BigInt(millis) * 1_000_000n + BigInt(nanos), zone);
        const [date, clock] = zoned.toPlainDateTime().toString().split('T');
        const [year, month, day] = date.split('-');
        const offset = zoned.offset.replace(':', '');
        const seconds = Math.floor(millis / 1000);
        const toTheMillisecond = [
          zoned.toString(),
          zoned.toString({ timeZoneName: 'critical', calendarName: 'always' }),
          `${date} ${clock} ${offset} ABC`,
          { seconds, nanos: (millis % 1000) * 1e6 + nanos },
          { seconds: String(seconds), nanoseconds: (millis % 1000) * 1e6 + nanos },
        ];
        for (const at of toTheMillisecond) expect(Math.floor(read(at))).toBe(millis);
        const log = `${day}/${MONTHS[+month - 1]}/${year}:${clock.slice(0, 8)} ${offset}`;
        expect(read(log)).toBe(seconds * 1000);
        expect(read(new Date(millis).toISOString().replace(/\..*|\D/g, ''))).toBe(seconds * 1000);
      }),
      { ...SEEDED, numRuns: 200 },
    );
  });

  it.each(ZONES)('reads back from Date.toString on a host in %s', (zone) => {
    vi.stubEnv('TZ', zone);
    try {
      fc.assert(
        fc.property(instants, ({ millis }) => {
          expect(read(new Date(millis).toString())).toBe(millis - (millis % 1000));
        }),
        { ...SEEDED, numRuns: 50 },
      );
    } finally {
      vi.unstubAllEnvs();
    }
  });
});

describe('damaged text', () => {
  const GOOD = [
    '2020-04-15T10:05:00+02:00[Europe/Paris][u-ca=gregory]',
    '2020-04-15 10:05:00 +0200 CEST m=+0.5',
    'Wed Apr 15 2020 10:05:00 GMT+0200 (CEST)',
    '[15/Apr/2020:10:05:00 +0200]',
  ];
  /** The same text with only what `Date.parse` understands left in it. */
  const forDateParse = (text: string) =>
    text
      .trim()
      .replace(/^\[(\d+)\/(\w+)\/(\d+):(.*)\]$/, '$1 $2 $3 $4')
      .replace(/\[.*| ?\(.*|(?<=[+-]\d{4}) .*/, '')
      .replace(/(?<=\d)T/, ' ');

  it('gives an error, or the instant that Date reads in it', () => {
    const patches = fc.string({ unit: fc.constantFrom(...'0159:-+./[]()! x'), maxLength: 2 });
    fc.assert(
      fc.property(fc.constantFrom(...GOOD), fc.nat(52), fc.nat(2), patches, (good, at, cut, patch) => {
        const text = good.slice(0, at) + patch + good.slice(at + cut);
        const time = read(text);
        if (typeof time !== 'number') return expectError(time, 'INVALID_TIMESTAMP', /invalid/);
        // Date takes the years 0 to 99 for this century or the last.
        if (time > Date.UTC(101, 0)) expect(Math.floor(time)).toBe(Date.parse(forDateParse(text)));
      }),
      { ...SEEDED, numRuns: 2000 },
    );
  });

  // A parser that is quadratic on these would need hours, not the test's timeout.
  it.each([
    '',
    '0.',
    '20250603140709.',
    '2020-04-15T10:05[',
    '2020-04-15T10:05[UTC][a',
    '2020-04-15 10:05:00 +0200 CEST',
    '2020-04-15 10:05:00 +0200 CEST m=+',
    'Wed Apr 15 2020 10:05:00 GMT+0200 (',
    '[15/Apr/2020:10:05:00.',
  ])('%j and a million more characters is refused', (head) => {
    for (const filler of ['1', 'a', ')', '[', '[a=b]', ' '])
      expect(read(`${head}${filler.repeat(1e6 / filler.length)}!]`)).toBeInstanceOf(EventTimeError);
  });

  it.each(['s', 'ms', 'us', 'ns'])('a million digits in %s are refused, or are a fraction', (timeUnit) => {
    expect(read('9'.repeat(1e6), { timeUnit })).toBeInstanceOf(EventTimeError);
    expect(read(`0.${'9'.repeat(1e6)}`, { timeUnit })).toBeLessThan(timeUnit === 's' ? 1000 : 1);
  });
});
