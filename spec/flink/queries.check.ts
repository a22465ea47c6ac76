import { agg, cube, groupingSets, rollup, windowTopN } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { resultsOf, useFlink, type Operators } from './compare.js';
import { everyAggregator, everyShape, shapes, type Shape } from './operators.js';
import { HOUR, randomEvents, samples, tableOf } from './tables.js';

const flink = useFlink();

interface Query {
  options: Record<string, any>;
  topN?: Record<string, any>;
}

const queries: Record<string, Query> = {
  'every aggregator by one key': { options: { key: 'key', aggregate: everyAggregator } },
  'a lone aggregator without a key': { options: { aggregate: agg.sum<any>('value'), watermark: undefined } },
  'a key of two fields': { options: { key: ['group', 'key'] } },
  'a cube': { options: { key: cube('key', 'group'), aggregate: everyAggregator } },
  'the top 3 keys, with ties': { options: { key: 'key' }, topN: { n: 3, by: 'n' } },
  'the lowest 2 of each partition, with missing scores last': {
    options: { key: ['key', 'group'] },
    topN: { n: 2, by: 'high', order: 'asc', partitionBy: 'group' },
  },
};

const common = {
  time: 'time',
  watermark: { outOfOrder: '1h' },
  aggregate: { n: agg.count(), high: agg.max<any>('value') },
};

const operatorsOf = (shape: Shape, { options, topN }: Query): Operators => [
  shapes[shape]({ ...common, ...options }),
  topN && (windowTopN as any)(topN),
];
const keyFieldOf = ({ options: { key } }: Query) => (typeof key === 'string' ? key : undefined);

describe.concurrent.each(samples)('on $name, late ones among them', ({ table }) => {
  it('some events are late, so that Flink has to drop the same ones', () => {
    const counts = resultsOf(table, operatorsOf('tumble', { options: {} }));
    expect(counts.reduce((total, { n }) => total + (n as number), 0)).toBeLessThan(table.steps.length);
  });

  describe.each(everyShape)('%s', (shape) => {
    it.each(Object.entries(queries))('gives our rows for %s', async (_, query) => {
      await flink.expectAgreement(table, operatorsOf(shape, query), keyFieldOf(query));
    });
  });

  it.each(['tumble', 'hop', 'cumulate'] as const)(
    '%s gives our rows for the top 2 of each partition of a rollup',
    async (shape) => {
      const query = {
        options: { key: rollup('key', 'group') },
        topN: { n: 2, by: 'high', partitionBy: 'key' },
      };
      await flink.expectAgreement(table, operatorsOf(shape, query));
    },
  );

  it.each([
    ['tumble', { offset: '-100m' }],
    ['hop', { offset: '9h7ms' }],
    ['cumulate', { offset: '-31h' }],
  ] as const)('%s gives our rows with %j', async (shape, options) => {
    await flink.expectAgreement(table, operatorsOf(shape, { options }));
  });

  it.each(everyShape)(
    '%s gives our rows from two readers and two window tasks in batch mode',
    async (shape) => {
      const options = { key: 'key', watermark: { outOfOrder: Infinity } };
      const answer = await flink.expectAgreement(
        { ...table, readers: 2 },
        operatorsOf(shape, { options }),
        'key',
      );
      expect(answer.subtasks).toEqual([0, 1]);
    },
  );
});

describe.concurrent('at the edges, Flink gives our rows for', () => {
  const table = randomEvents(2, '2025-06-10', 3);

  it.each<[string, Query]>([
    ['grouping sets with no field in common', { options: { key: groupingSets([['key'], ['group']]) } }],
    ['a rolled-up field that is also aggregated', { options: { key: rollup('value') } }],
    ['an empty list of key fields', { options: { key: [] } }],
    ['the time as the key', { options: { key: 'time' } }],
    ['a ranking of a lone aggregator', { options: { key: 'key', aggregate: agg.count() }, topN: { n: 1 } }],
    ['a ranking without a key', { options: {}, topN: { n: 2, by: 'n' } }],
    [
      'a ranking of every row of a rollup',
      { options: { key: rollup('group', 'key') }, topN: { n: Infinity, by: 'n' } },
    ],
    ['a size that is no round number', { options: { size: '5h3m2s1ms' } }],
    ['a size just under 1,000 days', { options: { size: '999d23h' } }],
    ['a size of 1,200 days', { options: { size: '1200d' } }],
    ['a size and an offset of over 10,000 days', { options: { size: '20000d1ms', offset: '10250d' } }],
    ['a fraction of a millisecond of disorder', { options: { watermark: { outOfOrder: 0.5 } } }],
    ['a tiny quantile', { options: { aggregate: agg.quantile<any>(1e-7, 'value') } }],
    ['an idle timeout', { options: { watermark: { idleAfter: '1h', advanceWhenIdle: false } } }],
  ])('%s', async (_, query) => {
    await flink.expectAgreement(table, operatorsOf('tumble', query), keyFieldOf(query));
  });

  it('a hop whose slide is its size', async () => {
    await flink.expectAgreement(table, operatorsOf('hop', { options: { slide: '6h' } }));
  });

  it('a sum and a mean of integers past the range of their column', async () => {
    const large = tableOf(
      '`value` INT',
      [2_000_000_000, 2_000_000_001].map((value) => ({ time: 1, value })),
    );
    const { sum, mean } = everyAggregator;
    await flink.expectAgreement(large, operatorsOf('tumble', { options: { aggregate: { sum, mean } } }));
  });

  it('sessions and a watermark of over 1,000 days', async () => {
    const events = [0, 1100, 3000, 5000, 3700, 100, 9000].map((day) => ({ time: day * 24 * HOUR }));
    const options = { gap: '1200d', watermark: { outOfOrder: '1500d' }, aggregate: agg.count() };
    const answer = await flink.expectAgreement(
      tableOf('id INT', events),
      operatorsOf('session', { options }),
    );
    expect(answer.rows.map((row) => row.at(-1)).sort()).toEqual([1, 1, 2, 2]);
  });

  it('times before 1970', async () => {
    const options = { offset: '1h', watermark: { outOfOrder: '4h' } };
    await flink.expectAgreement(randomEvents(3, '1969-12-31', 2), operatorsOf('hop', { options }));
  });

  it('a ranking of sessions that end together but start apart', async () => {
    const events = [
      { time: 1000, key: 'a' },
      { time: 2000, key: 'a' },
      { time: 2000, key: 'b' },
    ];
    const query = { options: { key: 'key', aggregate: agg.count() }, topN: { n: 1 } };
    const answer = await flink.expectAgreement(
      tableOf('`key` STRING', events),
      operatorsOf('session', query),
      'key',
    );
    expect(answer.rows).toHaveLength(2);
  });
});
