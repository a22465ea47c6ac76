import { agg, numeric, rollup, WatermarkScheduler, windowTime, windowTopN } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import type { Table } from './cluster.js';
import { emitted, expectSameRows, translate, useFlink, type Columns, type Operators } from './compare.js';
import { everyShape, shapes, type Shape } from './operators.js';
import { randomEvents, samples, tableOf } from './tables.js';

const flink = useFlink();
const api: Record<string, any> = agg;
const topN = windowTopN as any;
const onEvents = { time: 'time', watermark: { outOfOrder: '1h' } };
const random = randomEvents(7, '2025-06-10', 3);

describe.concurrent('windows of windows', () => {
  const inner = { ...onEvents, key: 'key', aggregate: { n: agg.count(), high: api.max('value') } };
  const outer = {
    time: windowTime,
    aggregate: {
      rows: agg.count(),
      n: api.sum((result: any) => result.value.n),
      keys: api.countDistinct('key'),
      lowestHigh: api.min(({ value }: any) => value.high),
    },
  };
  const longer = {
    tumble: { size: '1d', offset: '1h' },
    hop: { size: '1d', slide: '12h' },
    cumulate: { size: '1d', step: '4h' },
    session: { gap: '4h' },
  };
  const outerWindow = (shape: Shape, options: object = {}) =>
    shapes[shape]({ ...outer, ...longer[shape], ...options });

  describe.each(samples)('on $name', ({ table }) => {
    it.each<[Shape, Shape]>([
      ['tumble', 'tumble'],
      ['tumble', 'session'],
      ['hop', 'cumulate'],
      ['cumulate', 'hop'],
      ['session', 'tumble'],
      ['session', 'session'],
    ])('%s and then %s give our rows', async (first, second) => {
      await flink.expectAgreement(table, [shapes[first](inner), outerWindow(second, { key: 'key' })], 'key');
    });

    it('three windows and a ranking give our rows', async () => {
      const operators: Operators = [
        shapes.tumble({ ...inner, size: '15m', aggregate: agg.count() }),
        shapes.tumble({ time: windowTime, key: 'key', aggregate: api.ohlc('value') }),
        outerWindow('hop', { key: 'key', aggregate: api.last((result: any) => result.value.close) }),
        topN({ n: 2 }),
      ];
      await flink.expectAgreement(table, operators, 'key');
    });
  });

  const byTwoFields = { key: ['key', 'group'] };

  it.each<[string, object, object, string?]>([
    ['no key', {}, {}],
    ['an inner key of two fields', byTwoFields, { key: 'key', aggregate: agg.count() }],
    [
      'one field of the inner key',
      byTwoFields,
      { key: (result: any) => result.key.group, aggregate: agg.count() },
      'group',
    ],
    [
      'an inner aggregate as the key',
      {},
      { key: (result: any) => result.value.n, aggregate: agg.count() },
      'n',
    ],
    ['the key of unkeyed results', { key: undefined }, { key: 'key', aggregate: agg.count() }],
    ['inner grouping sets', { key: rollup('key'), aggregate: agg.count() }, { aggregate: api.sum('value') }],
    ['a watermark of its own, which it does not use', {}, { watermark: { outOfOrder: '2d' } }],
  ])('an outer window with %s gives our rows', async (_, first, second, keyField) => {
    const operators: Operators = [shapes.tumble({ ...inner, ...first }), outerWindow('tumble', second)];
    await flink.expectAgreement(random, operators, keyField);
  });

  it('an outer window over a rollup of sessions gives our rows', async () => {
    await flink.expectAgreement(random, [
      shapes.session({ ...inner, key: rollup('key') }),
      outerWindow('tumble', { aggregate: agg.count() }),
    ]);
  });

  it.each(['2025-03-05', '2025-10-29'])('days and then weeks in New York from %s are ours', async (from) => {
    const timeZone = 'America/New_York';
    await flink.expectAgreement(randomEvents(8, from, 12), [
      shapes.tumble({ ...inner, size: '1d', timeZone }),
      shapes.tumble({ ...outer, size: '1w', timeZone }),
    ]);
  });
});

describe.concurrent('a window’s best events', () => {
  const fields = ['id', 'time', 'value'];

  async function expectSameEvents(table: Table, shape: Shape, options: Record<string, any>, listed = fields) {
    const operator = shapes[shape]({ ...onEvents, ...options });
    const rows = emitted(table, [operator]).flatMap(({ window, key, value }) =>
      [value ?? []].flat().map((event, index): Columns => ({
        window_start: window.start,
        window_end: window.end,
        ...(typeof options.key === 'string' ? { [options.key]: key } : key),
        ...Object.fromEntries(listed.map((field) => [field, event[field]])),
        rank: index + 1,
      })),
    );
    const answer = await flink.run(table, translate({ table: 'events', fields: listed }, operator));
    expectSameRows(answer, rows);
    return answer;
  }

  describe.each(samples)('on $name', ({ table }) => {
    it.each(everyShape)('are ours for the top 3 of %s', async (shape) => {
      await expectSameEvents(table, shape, { key: 'key', aggregate: api.topN(3, 'value') });
    });

    it.each<[string, Shape, unknown[]]>([
      ['minBy', 'hop', ['group']],
      ['maxBy', 'session', ['group']],
      ['topN', 'tumble', [Infinity, 'group', 'asc']],
      ['first', 'cumulate', []],
      ['last', 'hop', []],
      ['last', 'session', []],
    ])('are ours for %s of %s, with many ties', async (name, shape, args) => {
      await expectSameEvents(table, shape, { aggregate: api[name](...args) });
    });
  });

  it.each(['tumble', 'session'] as const)('are ours for a rollup of %s', async (shape) => {
    await expectSameEvents(random, shape, { key: rollup('key', 'group'), aggregate: api.maxBy('value') });
  });

  it('are ours for the last of each set of a rollup', async () => {
    await expectSameEvents(random, 'tumble', { key: rollup('key'), aggregate: api.last() });
  });

  it.each(['2025-03-07', '2025-10-31'])('are ours for days in New York from %s', async (from) => {
    const days = { size: '1d', timeZone: 'America/New_York', aggregate: api.topN(2, 'value') };
    await expectSameEvents(randomEvents(5, from, 5), 'tumble', days);
  });

  it('are ours when every name is one that the query uses for itself', async () => {
    const table: Table = {
      name: 'events',
      columns: 'event_time BIGINT, session_start STRING, score INT, _score INT',
      steps: [1, 2, 3].map((at) => ({
        event: { event_time: at, session_start: 'a', score: -at, _score: at },
      })),
    };
    const options = {
      time: 'event_time',
      timeUnit: 's',
      key: 'session_start',
      aggregate: api.topN(2, '_score'),
    };
    await expectSameEvents(table, 'session', options, ['event_time', 'score', '_score']);
  });

  it('have the window, the key, the fields and the rank, with a field of the key only once', async () => {
    const options = { key: 'key', aggregate: api.maxBy('id') };
    const { columns } = await expectSameEvents(random, 'tumble', options, ['id', 'key']);
    expect(columns).toEqual(['window_start', 'window_end', 'key', 'id', 'rank']);
  });

  it('are found apart for sessions that end together', async () => {
    const events = [0, 1, 1].map((time, id) => ({ id, time, value: id, key: id < 2 ? 'a' : 'b' }));
    const table = tableOf('id INT, `key` STRING, `value` INT', events);
    const { rows } = await expectSameEvents(table, 'session', { key: 'key', aggregate: api.maxBy('value') });
    expect(rows).toHaveLength(2);
  });
});

describe.concurrent('numeric', () => {
  const value = numeric<any>('value');
  const aggregate = {
    n: api.count(value),
    distinct: api.countDistinct(value),
    sum: api.sum(value),
    candle: api.ohlc(value),
  };

  it.each([
    ['STRING', ['9.50', ' 10.25\t', '', '  ', null, '-1e3', '+.5', '7.', '9.5', '\u00a02E-2\n']],
    ['DOUBLE', [0.1, 1e21, -1e-7, null, 0.1 + 0.2]],
    ['BIGINT', [Number.MAX_SAFE_INTEGER, -5, null]],
  ])('reads a column of %s as we do', async (type, values) => {
    const table = tableOf(
      `\`value\` ${type}`,
      values.map((value, time) => ({ time, value })),
    );
    await flink.expectAgreement(table, [shapes.hop({ time: 'time', size: 4, slide: 2, aggregate })]);
  });

  it('compares prices in text as numbers', async () => {
    const table = tableOf(
      '`value` STRING',
      ['9.50', '10.25', ''].map((value) => ({ time: 1, value })),
    );
    const dearest = shapes.tumble({ time: 'time', aggregate: api.maxBy(value) });
    const { rows } = await flink.run(table, translate({ table: 'events', fields: ['value'] }, dearest));
    expect(rows.map((row) => row.slice(2))).toEqual([['10.25', 1]]);
  });

  it('fails the job on text that is no number, as it ends our stream', async () => {
    const table = tableOf('`value` STRING', [{ time: 1, value: '1,5' }]);
    const sum = shapes.tumble({ time: 'time', aggregate: api.sum(value) });
    expect(() => emitted(table, [sum])).toThrow('1,5');
    await expect(flink.run(table, translate({ table: 'events' }, sum))).rejects.toThrow(
      'NumberFormatException',
    );
  });
});

describe.concurrent('timeUnit', () => {
  const counted = (type: string, write: (time: number) => unknown, { steps }: Table = random): Table => ({
    name: 'events',
    columns: `\`time\` ${type}`,
    steps: steps.map(({ event }: any) => ({ event: { time: write(event.time) } })),
  });
  const counts = (options: object) => shapes.tumble({ ...onEvents, aggregate: agg.count(), ...options });

  it.each<[string, string, (time: number) => unknown]>([
    ['s', 'BIGINT', (time) => Math.floor(time / 1000)],
    ['s', 'DOUBLE', (time) => time / 1000],
    ['s', 'STRING', (time) => (time / 1000).toFixed(3) + '999'],
    ['ms', 'BIGINT', (time) => time],
    ['us', 'BIGINT', (time) => time * 1000 + 999],
    ['ns', 'BIGINT', (time) => `${time}999999`],
    ['ns', 'STRING', (time) => `${time}999999`],
  ])('%s in a column of %s gives our rows', async (timeUnit, type, write) => {
    await flink.expectAgreement(counted(type, write), [counts({ timeUnit })]);
  });

  it('leaves a column of timestamps as it is', async () => {
    const answer = await flink.run(random, translate({ table: 'events' }, counts({ timeUnit: 's' })));
    const plain = await flink.expectAgreement(random, [counts({})]);
    expect(answer.rows.sort()).toEqual(plain.rows.sort());
  });

  it('takes the source’s watermark with a scheduler', async () => {
    const steps = [
      { event: { time: 1 } },
      { watermark: 10_000 },
      { event: { time: 2 } },
      { event: { time: 11 } },
    ];
    const operator = counts({
      timeUnit: 's',
      size: '10s',
      watermark: undefined,
      scheduler: new WatermarkScheduler(),
    });
    const { rows } = await flink.run(
      { name: 'events', columns: '`time` BIGINT', steps },
      translate({ table: 'events' }, operator),
    );
    expect(rows.sort()).toEqual([
      [0, 10_000, 1],
      [10_000, 20_000, 1],
    ]);
  });

  it('rounds a time before 1970 down', async () => {
    const table = counted('BIGINT', (time) => time * 1000 + 1, randomEvents(3, '1969-12-31', 2));
    // No event is late, since Flink's watermark does not move before 1970.
    await flink.expectAgreement(table, [counts({ timeUnit: 'us', watermark: { outOfOrder: '4h' } })]);
  });

  it('gives our days across a clock change', async () => {
    const table = counted('DOUBLE', (time) => time / 1000, randomEvents(5, '2025-10-31', 5));
    await flink.expectAgreement(table, [counts({ timeUnit: 's', size: '1d', timeZone: 'America/New_York' })]);
  });
});
