import { agg, cube, groupingSets, rollup, session, tumblingEventTime } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { resultsOf, STORES } from '../support/drive.js';

class Shop {}
const [shop, nested] = [new Shop(), {}];

describe.each(STORES)('keys on $store', ({ extra }) => {
  const groups = (events: object[], key: any, more?: object) =>
    resultsOf(
      events.map((event) => ({ time: 1, ...event })),
      tumblingEventTime<any, number, any, any>({
        size: 10,
        time: 'time',
        key,
        aggregate: agg.count(),
        ...extra,
        ...more,
      }),
    ).map((result) => [result.key, result.value]);

  it.each([
    [NaN, NaN],
    [shop, shop],
    [null, null],
    [
      [1, 'a'],
      [1, 'a'],
    ],
    [[], []],
    [
      [NaN, nested],
      [NaN, nested],
    ],
    [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ],
    [{}, {}],
    [new Date(5), new Date(5)],
    [[new Date(5)], [new Date(5)]],
  ])('%o and %o are one key', (a, b) => {
    expect(groups([{ key: a }, { key: 'other' }, { key: b }], 'key')).toEqual([
      [a, 2],
      ['other', 1],
    ]);
    expect(groups([{ key: a }, { key: b }], 'key')).toEqual([[a, 2]]);
  });

  it('keys that only look alike stay apart', () => {
    const keys = [
      1,
      '1',
      1n,
      [1],
      ['1'],
      [1, undefined],
      { 0: 1 },
      new Date(1),
      true,
      'true',
      null,
      undefined,
      'null',
      '',
      [],
      {},
      '__proto__',
      ['a,b', 'c'],
      ['a', 'b,c'],
      { a: 1 },
      { b: 1 },
      { a: 1, b: undefined },
      [[1]],
      [[1]],
      shop,
      new Shop(),
      Symbol('s'),
      Symbol('s'),
    ];
    expect(
      groups(
        [...keys, ...keys].map((key) => ({ key })),
        (event: any) => event.key,
      ),
    ).toEqual(keys.map((key) => [key, 2]));
  });

  it('a key function may reuse one array', () => {
    const reused: string[] = [];
    expect(groups([{ k: 'a' }, { k: 'b' }], (event: any) => ((reused[0] = event.k), reused))).toEqual([
      [['a'], 1],
      [['b'], 1],
    ]);
  });

  it('a rolled-up field is absent, and null stays a value', () => {
    const events = [
      { shop: 'n', item: null },
      { shop: 'n', item: 'tea' },
    ];
    const expected = [
      [{ shop: 'n', item: null }, 1],
      [{ shop: 'n' }, 2],
      [{}, 2],
      [{ shop: 'n', item: 'tea' }, 1],
    ];
    expect(groups(events, rollup('shop', 'item'))).toStrictEqual(expected);
    expect(groups(events, groupingSets([['shop', 'item'], ['shop'], []]))).toStrictEqual(expected);
    expect(groups(events, cube('shop', 'item'))).toHaveLength(6);
  });

  it('emitEmpty matches its keys by content', () => {
    const keys = [{ item: 'tea', shop: 'n' }, { shop: 's' }, { shop: 's' }];
    expect(
      groups([{ shop: 'n', item: 'tea' }], groupingSets([['shop', 'item'], ['shop']]), {
        emitEmpty: { keys },
      }),
    ).toEqual([
      [{ shop: 'n', item: 'tea' }, 1],
      [{ shop: 'n' }, 1],
      [{ shop: 's' }, 0],
    ]);
  });
});

it('each grouping set has sessions of its own', () => {
  const events = [
    { shop: 'n', time: 0 },
    { shop: 's', time: 4 },
  ];
  const results = resultsOf(
    events,
    session<any, number, any, any>({ gap: 5, time: 'time', key: rollup('shop'), aggregate: agg.count() }),
  );
  expect(results.map(({ key, window }) => [key, window.start, window.end])).toEqual([
    [{ shop: 'n' }, 0, 5],
    [{}, 0, 9],
    [{ shop: 's' }, 4, 9],
  ]);
});
