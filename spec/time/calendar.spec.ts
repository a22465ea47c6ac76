import {
  agg,
  cumulate,
  hop,
  hopProcessingTime,
  tumblingEventTime,
  tumblingProcessingTime,
} from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { drive, iso, resultsOf, span, STORES } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';

const QUARTER = 900_000;
const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const counting = { time: 'time', aggregate: agg.count(), watermark: { outOfOrder: Infinity } } as const;
const spans = (operator: any, ...times: string[]) =>
  resultsOf(
    times.map((time) => ({ time })),
    operator,
  ).map(span);

/** What a zone's clock shows, as milliseconds, straight from Intl. */
function wallClock(timeZone: string) {
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  const known = new Map<number, number>();
  return (time: number) => {
    if (!known.has(time)) known.set(time, Date.parse(`${format.format(time).replace(' ', 'T')}Z`));
    return known.get(time)!;
  };
}

/** Looks at every quarter of an hour, on which all these zones' changes and boundaries fall. */
function boundariesBetween(
  read: (time: number) => number,
  from: number,
  to: number,
  period: number,
  offset: number,
) {
  const boundaries = [];
  let highest = read(from);
  for (let time = from + QUARTER; time <= to; time += QUARTER) {
    const multiple = Math.floor((read(time) - offset) / period) * period + offset;
    const passed = multiple > (period < DAY ? read(time - QUARTER) : highest);
    if (passed || (period < DAY && multiple === read(time))) boundaries.push(time);
    highest = Math.max(highest, read(time));
  }
  return boundaries;
}

describe.each([
  ['America/Santiago', 32],
  ['America/Havana', 36],
  ['Atlantic/Azores', 36],
  ['Australia/Lord_Howe', 36],
  ['Asia/Kathmandu', 0],
  ['Pacific/Apia', 23],
  ['Europe/Madrid', 36],
  ['America/Nuuk', 30],
  ['Africa/Casablanca', 40],
])('around the clock changes of 2010 to 2027 in %s', (timeZone, leastChanges) => {
  const read = wallClock(timeZone);
  const changes: number[] = [];
  for (let time = Date.UTC(2010, 0); time < Date.UTC(2028, 0); time += DAY) {
    if (read(time + DAY) - read(time) !== DAY) changes.push(time);
  }

  it('the oracle finds them', () => expect(changes.length).toBeGreaterThanOrEqual(leastChanges));

  it.each([
    { period: DAY, offset: 0 },
    { period: DAY, offset: 2.5 * HOUR },
    { period: DAY, offset: -0.5 * HOUR },
    { period: HOUR, offset: 0 },
    { period: HOUR, offset: QUARTER },
    { period: 6 * HOUR, offset: 0 },
    { period: QUARTER, offset: 0 },
  ])('windows of $period ms with offset $offset agree with Intl', ({ period, offset }) => {
    for (const day of [Date.UTC(2020, 0), ...changes]) {
      const bounds = boundariesBetween(read, day - 2 * DAY, day + 3 * DAY, period, offset);
      // An event on each window's first and last instant, and one in its middle.
      const events = bounds
        .slice(1)
        .flatMap((end, index) => [bounds[index], (bounds[index] + end) / 2, end - 1]);
      const found = (operator: any) =>
        resultsOf(events, operator).map(({ window, value }) => `${window.start} ${window.end} ${value}`);
      const spanning = (count: number) =>
        bounds
          .slice(count)
          .map((end, index) => `${bounds[index]} ${end} ${3 * count}`)
          .join();
      const options = { ...counting, offset, timeZone };
      expect(found(tumblingEventTime({ ...options, size: period })).join(), iso(day)).toBe(spanning(1));
      const count = period < 6 * HOUR ? 30 : 2;
      const hops = found(hop({ ...options, size: count * period, slide: period }));
      expect(hops.slice(count - 1, 1 - count).join(), iso(day)).toBe(spanning(count));
    }
  });

  it('a day so far, by the hour, ends on each hour of that day', () => {
    for (const day of changes) {
      const days = boundariesBetween(read, day - 2 * DAY, day + 3 * DAY, DAY, 0);
      const hours = boundariesBetween(read, days[0], days.at(-1)!, HOUR, 0);
      const results = resultsOf(
        days.slice(0, -1),
        cumulate({ ...counting, size: '1d', step: '1h', timeZone }),
      );
      expect(results.map(({ window }) => window)).toEqual(
        hours.map((end) => ({ start: days.findLast((start) => start < end), end })),
      );
    }
  });
});

describe.each(STORES)('calendar units on $store', ({ extra }) => {
  const options = { ...counting, ...extra };

  it('Apia has no 30 December 2011', () => {
    expect(
      spans(
        tumblingEventTime({ ...options, size: '1d', timeZone: 'Pacific/Apia' }),
        '2011-12-29 12:00',
        '2011-12-31 12:00',
      ),
    ).toEqual(['2011-12-29T10:00Z 2011-12-30T10:00Z', '2011-12-30T10:00Z 2011-12-31T10:00Z']);
  });

  it('weeks start on weekStartsOn, while seven days count from the epoch', () => {
    const week = (more: object) =>
      spans(tumblingEventTime({ ...options, size: '1w', ...more }), '2025-06-11');
    expect(week({})).toEqual(['2025-06-09T00:00Z 2025-06-16T00:00Z']);
    expect(week({ weekStartsOn: 0 })).toEqual(['2025-06-08T00:00Z 2025-06-15T00:00Z']);
    expect(week({ weekStartsOn: 6, timeZone: '+08:00' })).toEqual(['2025-06-06T16:00Z 2025-06-13T16:00Z']);
    expect(week({ size: '7d' })).toEqual(['2025-06-05T00:00Z 2025-06-12T00:00Z']);
  });

  it('quarters and years follow the calendar, before 1970 too', () => {
    expect(spans(tumblingEventTime({ ...options, size: '3mo' }), '1969-11-05')).toEqual([
      '1969-10-01T00:00Z 1970-01-01T00:00Z',
    ]);
    expect(
      spans(tumblingEventTime({ ...options, size: '1y', timeZone: 'America/New_York' }), '2025-01-01T04:59Z'),
    ).toEqual(['2024-01-01T05:00Z 2025-01-01T05:00Z']);
    expect(
      spans(tumblingEventTime({ ...options, size: { months: 1 }, offset: '14d' }), '2024-03-14'),
    ).toEqual(['2024-02-15T00:00Z 2024-03-15T00:00Z']);
  });

  it('hop and cumulate take months', () => {
    expect(
      spans(hop({ ...options, size: '2mo', slide: '1mo', timeZone: 'Europe/Madrid' }), '2025-03-15'),
    ).toEqual(['2025-01-31T23:00Z 2025-03-31T22:00Z', '2025-02-28T23:00Z 2025-04-30T22:00Z']);
    expect(spans(cumulate({ ...options, size: '1y', step: '1mo' }), '2025-11-15')).toEqual([
      '2025-01-01T00:00Z 2025-12-01T00:00Z',
      '2025-01-01T00:00Z 2026-01-01T00:00Z',
    ]);
    expect(spans(cumulate({ ...options, size: '1mo', step: '1d' }), '2024-02-28 10:00')).toEqual([
      '2024-02-01T00:00Z 2024-02-29T00:00Z',
      '2024-02-01T00:00Z 2024-03-01T00:00Z',
    ]);
    expect(spans(cumulate({ ...options, size: '1w', step: '1d' }), '2025-06-15')).toEqual([
      '2025-06-09T00:00Z 2025-06-16T00:00Z',
    ]);
  });

  it('processing time follows the zone too', () => {
    const clock = new ManualClock(Date.parse('2025-03-30T12:00Z'));
    const local = { ...extra, clock, timeZone: 'Europe/Madrid' };
    const days = drive(tumblingProcessingTime({ ...local, size: '1d' })).send({});
    const pairs = drive(hopProcessingTime({ ...local, size: '2d', slide: '1d' })).send({});
    clock.advanceTo(Date.parse('2025-03-30T22:00Z') - 1);
    expect(days.results).toEqual([]);
    clock.advanceTo(clock.time + 1);
    expect(days.results.map(span)).toEqual(['2025-03-29T23:00Z 2025-03-30T22:00Z']);
    expect(pairs.results.map(span)).toEqual(['2025-03-28T23:00Z 2025-03-30T22:00Z']);
  });
});

it("an offset with seconds, as Monrovia's until 1972, is exact", () => {
  const [day] = resultsOf(
    [{ time: '1960-06-01 12:00' }],
    tumblingEventTime({ ...counting, size: '1d', timeZone: 'Africa/Monrovia' }),
  );
  expect(new Date(day.window.start).toISOString()).toBe('1960-06-01T00:44:30.000Z');
});
