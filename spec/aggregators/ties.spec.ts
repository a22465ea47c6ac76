import fc from 'fast-check';
import { agg, hop, session, tumblingEventTime } from 'rxjs-event-time';
import { expect, it } from 'vitest';
import { drive, expectError, resultsOf, thrownBy } from '../support/drive.js';

const operator = (aggregate: any) => tumblingEventTime<any>({ size: 10, time: 'time', aggregate });
const over = (aggregate: any, events: object[]) => resultsOf(events, operator(aggregate))[0].value;
const ends = (options?: any) => ({
  first: agg.first<any, 'price'>('price', options),
  last: agg.last<any, 'price'>('price', options),
  candle: agg.ohlc<any>('price', options),
});
const atOneTime = (...ids: unknown[]) => ids.map((id, price) => ({ time: 1, id, price }));

it('history that comes newest first opens at its least id with tieBy, and at its first arrival without', () => {
  const trades = [3, 2, 1].map((id) => ({ time: 1, id, price: 9 + id }));
  expect(over(ends({ tieBy: 'id' }), trades)).toEqual({
    first: 10,
    last: 12,
    candle: { open: 10, high: 12, low: 10, close: 12 },
  });
  expect(over(ends(), trades)).toEqual({
    first: 12,
    last: 10,
    candle: { open: 12, high: 12, low: 10, close: 10 },
  });
});

it.each([
  ['bigints beyond a number', [2n ** 64n + 1n, 2n ** 64n + 2n, 2n ** 64n], 2, 1],
  ['strings, by code unit', ['9', '10', 'a'], 1, 2],
  ['numbers with bigints', [2, 3n, 1n], 2, 1],
  ['a missing tie first, and strings last', ['0', 5, null], 2, 0],
  ['equal ties by arrival', [1, 1n, 1], 0, 2],
])('tieBy orders %s', (_, ids, open, close) => {
  expect(over(ends({ tieBy: (event: any) => event.id }), atOneTime(...ids))).toMatchObject({
    first: open,
    last: close,
    candle: { open, close },
  });
});

it('first and last take tieBy for whole events too', () => {
  const events = atOneTime(2, 1);
  expect(over(agg.first<any>(undefined, { tieBy: 'id' }), events)).toBe(events[1]);
});

it('a candle of no values is undefined', () => {
  expect(over(agg.ohlc<any>('price'), [{ time: 1, price: null }])).toBeUndefined();
});

it('a tie that has no order is an invalid value, even on an event that would not win', () => {
  for (const id of [NaN, true, {}, new Date(1)]) {
    const { error } = drive(operator(agg.first<any, 'price'>('price', { tieBy: 'id' }))).send(
      { time: 1, id: 1, price: 1 },
      { time: 2, id, price: 1 },
    );
    expectError(error, 'INVALID_VALUE', /^agg.first: id \(tieBy\) must be a number, a bigint or a string/);
  }
});

it('wrong options are refused at once', () => {
  expectError(
    thrownBy(() => ends({ tie: 'id' })),
    'INVALID_OPTION',
    /^agg.first: tie is not an option; use tieBy/,
  );
  expectError(
    thrownBy(() => agg.ohlc<any>('price', { tieBy: 1 as any })),
    'INVALID_OPTION',
    /^agg.ohlc: tieBy must be a field name/,
  );
});

it('overlapping windows and merged sessions equal a sort by time, then tie, then arrival', () => {
  const trades = fc.array(
    fc.record({ time: fc.nat(25), id: fc.nat(2), price: fc.integer({ min: -50, max: 50 }) }),
    { maxLength: 50, size: 'max' },
  );
  const options: any = { time: 'time', watermark: { outOfOrder: 30 }, aggregate: ends({ tieBy: 'id' }) };
  const operators = fc.constantFrom(hop({ size: 9, slide: 3, ...options }), session({ gap: 2, ...options }));
  fc.assert(
    fc.property(trades, operators, (events, windows) => {
      const sorted = [...events].sort((a, b) => a.time - b.time || a.id - b.id);
      for (const { window, value } of resultsOf(events, windows)) {
        const prices = sorted
          .filter(({ time }) => time >= window.start && time < window.end)
          .map(({ price }) => price);
        const [open, close] = [prices[0], prices.at(-1)];
        expect(value).toEqual({
          first: open,
          last: close,
          candle: { open, high: Math.max(...prices), low: Math.min(...prices), close },
        });
      }
    }),
    { seed: 14, numRuns: 200 },
  );
});
