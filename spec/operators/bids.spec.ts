// The example table of Flink's documentation on window table functions.
import { agg, cumulate, hop, session, tumblingEventTime, windowTopN } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { iso, resultsOf, STORES } from '../support/drive.js';

const bids = (
  [
    ['08:05', 4, 'C', 's1'],
    ['08:07', 2, 'A', 's1'],
    ['08:09', 5, 'D', 's2'],
    ['08:11', 3, 'B', 's2'],
    ['08:13', 1, 'E', 's1'],
    ['08:17', 6, 'F', 's2'],
  ] as const
).map(([time, price, item, supplier]) => ({ bidtime: `2020-04-15 ${time}`, price, item, supplier }));

const clockTime = (time: number) => iso(time).replace(/^2020-04-15T(.*)Z$/, '$1');
const table = (operators: any[], show = (value: any) => value) =>
  resultsOf(bids, ...operators).map(({ key, window, value }) =>
    `${key ?? ''} ${clockTime(window.start)}-${clockTime(window.end)} ${show(value)}`.trim(),
  );

describe.each(STORES)("Flink's documented bids, on $store", ({ extra }) => {
  const sums: any = { time: 'bidtime', aggregate: agg.sum<any>('price'), ...extra };

  it('tumble', () => {
    expect(table([tumblingEventTime({ ...sums, size: '10m' })])).toEqual([
      '08:00-08:10 11',
      '08:10-08:20 10',
    ]);
  });

  it('hop', () => {
    expect(table([hop({ ...sums, size: '10m', slide: '5m' })])).toEqual([
      '08:00-08:10 11',
      '08:05-08:15 15',
      '08:10-08:20 10',
      '08:15-08:25 6',
    ]);
  });

  it('cumulate', () => {
    expect(table([cumulate({ ...sums, size: '10m', step: '2m' })])).toEqual([
      '08:00-08:06 4',
      '08:00-08:08 6',
      '08:00-08:10 11',
      '08:10-08:12 3',
      '08:10-08:14 4',
      '08:10-08:16 4',
      '08:10-08:18 10',
      '08:10-08:20 10',
    ]);
  });

  it('form sessions by supplier', () => {
    expect(table([session({ ...sums, gap: '2m', key: 'supplier' })])).toEqual([
      's1 08:05-08:09 6',
      's2 08:09-08:13 8',
      's1 08:13-08:15 1',
      's2 08:17-08:19 6',
    ]);
  });

  it('form unkeyed sessions', () => {
    expect(table([session({ ...sums, gap: '2m' })])).toEqual(['08:05-08:15 15', '08:17-08:19 6']);
  });

  it('rank the top 2 suppliers by total', () => {
    const totals = tumblingEventTime({
      ...sums,
      size: '10m',
      key: 'supplier',
      aggregate: { total: agg.sum<any>('price'), bids: agg.count() },
    });
    const show = (ranking: any[]) =>
      ranking.map(({ rank, key, value }) => `#${rank} ${key} ${value.total} in ${value.bids}`).join(', ');
    expect(table([totals, windowTopN<any, any>({ n: 2, by: 'total' })], show)).toEqual([
      '08:00-08:10 #1 s1 6 in 2, #2 s2 5 in 1',
      '08:10-08:20 #1 s2 9 in 2, #2 s1 1 in 1',
    ]);
  });

  it('rank the top 2 bids by price', () => {
    const best = tumblingEventTime({ ...sums, size: '10m', aggregate: agg.topN<any>(2, 'price') });
    expect(table([best], (top) => top.map((bid: any) => bid.item + bid.price))).toEqual([
      '08:00-08:10 D5,C4',
      '08:10-08:20 F6,B3',
    ]);
  });
});
