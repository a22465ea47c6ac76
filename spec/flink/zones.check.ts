import { agg, cumulate, hop, session, tumblingEventTime, windowTopN } from 'rxjs-event-time';
import { toFlinkSql } from 'rxjs-event-time/flink';
import { describe, expect, it } from 'vitest';
import type { Answer } from './cluster.js';
import { useFlink } from './compare.js';
import { earthquakes, HOUR, randomEvents, tableOf } from './tables.js';

const flink = useFlink();

function windows(options: Record<string, unknown>) {
  const operator: any = options.gap
    ? session
    : options.slide
      ? hop
      : options.step
        ? cumulate
        : tumblingEventTime;
  const aggregate = { n: agg.count(), total: agg.sum<any>('value') };
  return operator({ time: 'time', key: 'key', aggregate, watermark: { outOfOrder: '1h' }, ...options });
}

const hoursOf = ({ rows }: Answer): number[] =>
  rows.map(([start, end]) => (Number(end) - Number(start)) / HOUR);

describe.concurrent('across a clock change', () => {
  it.each([
    ['America/New_York', '2025-03-07', 23],
    ['America/New_York', '2025-10-31', 25],
    ['europe/madrid', '2025-03-28', 23],
    ['Europe/Madrid', '2025-10-24', 25],
    // Midnight is skipped, follows a repeated hour, is repeated, or follows a skipped hour.
    ['America/Santiago', '2025-09-05', 23],
    ['America/Santiago', '2025-04-04', 25],
    ['America/Havana', '2025-10-31', 25],
    ['America/Nuuk', '2025-03-28', 23],
    // The change is by half an hour, by two hours, or on the half hour.
    ['Australia/Lord_Howe', '2025-10-03', 23.5],
    ['Antarctica/Troll', '2025-10-24', 26],
    ['America/St_Johns', '2025-10-31', 25],
  ])('days in %s from %s are ours, one of them of %d hours', async (timeZone, from, hours) => {
    const answer = await flink.expectAgreement(
      randomEvents(4, from, 5),
      [windows({ size: '1d', timeZone })],
      'key',
    );
    expect(hoursOf(answer)).toContain(hours);
  });

  describe.each(['2025-03-07', '2025-10-31'])('in New York from %s', (from) => {
    const table = randomEvents(5, from, 5);
    const timeZone = 'America/New_York';

    it.each([
      { size: '2d', slide: '1d' },
      { size: '1d', step: '6h' },
      { size: '1d', offset: '6h' },
      { size: '1w' },
      { size: '2h' },
      { size: '3h' },
      { size: '1h' },
      { size: '3h', slide: '30m' },
      { size: '1h', step: '15m' },
      { gap: '45m' },
    ])('windows of %j are ours', async (options) => {
      await flink.expectAgreement(table, [windows({ ...options, timeZone })], 'key');
    });

    it('the top keys of each day are ours', async () => {
      const topN = windowTopN<any, any>({ n: 2, by: 'n' });
      await flink.expectAgreement(table, [windows({ size: '1d', timeZone }), topN], 'key');
    });
  });
});

describe.concurrent.each([
  { name: 'the earthquakes', table: earthquakes },
  { name: 'random events', table: randomEvents(6, '2025-06-05', 16) },
])('on $name', ({ table }) => {
  it.each([
    { size: '1d', timeZone: 'Asia/Tokyo' },
    { size: '2d', slide: '1d', timeZone: 'Asia/Tokyo' },
    { size: '1d', step: '1h', timeZone: 'Asia/Tokyo' },
    { size: '1d', offset: '-2h', timeZone: 'Asia/Kathmandu' },
    { size: '1d', timeZone: '-03:30' },
    { size: '1d', timeZone: 'America/Los_Angeles' },
    { size: '1w' },
    { size: '2w', slide: '1w', weekStartsOn: 0 },
    { size: '1w', step: '1d', weekStartsOn: 6, timeZone: 'Asia/Tokyo' },
  ])('windows of %j are ours', async (options) => {
    await flink.expectAgreement(table, [windows(options)], 'key');
  });
});

// When a later Flink fails one of these, the workaround that it justifies can go.
describe.concurrent('Flink 2.3.0', () => {
  const hourly = Array.from({ length: 72 }, (_, hour) => ({
    time: Date.parse('2025-03-08T05:00Z') + hour * HOUR,
  }));
  const table = tableOf('`key` STRING', hourly);
  const days = (timeZone: string) =>
    toFlinkSql(
      { table: 'events' },
      tumblingEventTime<any, number>({ size: '1d', time: 'time', timeZone, aggregate: agg.count() }),
    );
  const counted = ({ rows }: Answer): number => rows.reduce((total, [, , count]) => total + Number(count), 0);

  it('drops rows when it is set to a zone without daylight time, but not from our query', async () => {
    const plain = days('UTC');
    const settings = { ...plain.settings, 'table.local-time-zone': 'Asia/Tokyo' };
    expect(counted(await flink.run(table, { ...plain, settings }))).toBeLessThan(72);
    expect(counted(await flink.run(table, days('Asia/Tokyo')))).toBe(72);
  });

  it('drops rows of a short day when its watermark rests just before it, but not with our watermark', async () => {
    const ours = days('America/New_York');
    expect(counted(await flink.run(table, { ...ours, watermark: days('UTC').watermark }))).toBeLessThan(72);
    expect(counted(await flink.run(table, ours))).toBe(72);
  });
});
