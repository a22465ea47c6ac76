// What aggregators tell the engine about an event before they take it: the fields they read, and what they refuse.
import { agg, numeric, tumblingEventTime } from 'rxjs-event-time';
import { expect, it } from 'vitest';
import { toFold } from '../../lib/aggregators/aggregator.js';
import { refusalOf } from '../../lib/aggregators/refusal.js';
import { drive } from '../support/drive.js';

const refusal = (aggregate: unknown, event: unknown) => refusalOf(toFold(aggregate, 'aggregate'), event);

it('the fields are found through objects, where, numeric and tieBy', () => {
  const aggregate = {
    candle: agg.ohlc(numeric('price'), { tieBy: 'id' }),
    users: agg.where(() => true, agg.approxCountDistinct('user')),
    pages: agg.collect('page'),
    computed: agg.sum(() => 1),
    all: agg.count(),
  };
  expect(toFold(aggregate, 'aggregate').fields).toEqual(['price', 'id', 'user', 'page']);
});

it("a user's own fields and check mean nothing to the engine", () => {
  const own = { ...agg.sum('price'), add: (total: unknown) => total, fields: ['x'] };
  expect(toFold(own, 'aggregate').fields).toBeUndefined();
  expect(refusal(own, { price: 'x' })).toBeUndefined();
});

it.each(
  Object.entries({
    ...Object.fromEntries(
      (
        [
          'sum',
          'mean',
          'min',
          'max',
          'variance',
          'stddev',
          'minBy',
          'maxBy',
          'ohlc',
          'approxCountDistinct',
        ] as const
      ).map((name) => [name, agg[name]<any>('value')]),
    ),
    ...Object.fromEntries(
      (['count', 'countDistinct', 'first', 'last', 'collect'] as const).map((name) => [
        `${name} of numeric`,
        (agg[name] as any)(numeric('value')),
      ]),
    ),
    topN: agg.topN(2, 'value'),
    quantile: agg.quantile(0.5, 'value'),
    approxQuantile: agg.approxQuantile(0.5, 'value'),
    tieBy: agg.last('time', { tieBy: 'value' }),
    where: agg.where(() => true, agg.sum('value')),
  }),
)('%s refuses beforehand just what it would refuse to add', (_, aggregate) => {
  const bad = { time: 2, value: new Map() };
  const { error } = drive(tumblingEventTime<any>({ size: 10, time: 'time', aggregate })).send(
    { time: 1, value: 1 },
    bad,
  );
  expect(error.code).toBe('INVALID_VALUE');
  expect(refusal(aggregate, bad)?.message).toBe(error.message);
  expect(refusal(aggregate, { time: 1, value: 1 })).toBeUndefined();
});

it('a value that where filters out is not refused', () => {
  expect(
    refusal(
      agg.where(() => false, agg.sum('value')),
      { value: 'x' },
    ),
  ).toBeUndefined();
});

it("an exception from a user's selector is no refusal", () => {
  const failing = agg.sum(() => {
    throw new Error('mine');
  });
  expect(() => refusal(failing, {})).toThrow('mine');
});

it('with onInvalid, a selector and a predicate that remember their calls still run once for each event', () => {
  let previous = 0;
  const increase = (event: any) => {
    const change = event.reading - previous;
    previous = event.reading;
    return change;
  };
  const seen = new Set();
  const isNew = (event: any) => !seen.has(event.reading) && !!seen.add(event.reading);
  const aggregate = {
    increase: agg.sum<any>(increase),
    once: agg.where<any, number>(isNew, agg.sum('reading')),
  };
  const run = drive(
    tumblingEventTime({ size: 10, time: (event: any) => event.time, aggregate, onInvalid: () => {} }),
  );
  run.send(...[3, 3, 7].map((reading) => ({ time: 1, reading }))).complete();
  expect(run.results[0].value).toEqual({ increase: 7, once: 10 });
});
