import * as library from 'rxjs-event-time';
import { agg, numeric, windowTime } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import type { Table } from './cluster.js';
import {
  emitted,
  eventsOf,
  expectSameRows,
  resultsOf,
  translate,
  useFlink,
  valueColumns,
  type Operators,
} from './compare.js';
import { everyAggregator, everyShape, lengths, shapes } from './operators.js';
import { HOUR, randomEvents, samples, tableOf } from './tables.js';

const flink = useFlink();
const api: Record<string, any> = library;
const random = randomEvents(9, '2025-06-10', 3);
const fields = ['id', 'time', 'value'];

/** A table's events dealt out to two. */
function halves(table: Table): Table[] {
  return ['a', 'b'].map((name, half) => ({
    ...table,
    name,
    steps: table.steps.filter((_, index) => index % 2 === half),
  }));
}

/**
 * The least `outOfOrder` with which none of these events is late. Which events of a join are late depends on how its
 * two sides interleave, and on Flink that is a race.
 */
function disorderOf(tables: Table[]): number {
  const lags = tables.flatMap(({ steps }) => {
    let latest = -Infinity;
    return steps.map(({ event }: any) => (latest = Math.max(latest, event.time)) - event.time);
  });
  return Math.max(...lags);
}

const pick = (event: any, names: string[], prefix = '') =>
  Object.fromEntries(names.map((name) => [prefix + name, event?.[name]]));

/** With one table, joins it to itself. */
async function expectSamePairs(name: string, tables: Table[], options: Record<string, any>, listed = fields) {
  const [left, right = left] = tables;
  const side = { time: 'time', key: 'key' };
  const watermark = options.watermark ?? { outOfOrder: disorderOf(tables) };
  const join = api[name](eventsOf(right), { left: side, right: side, watermark, ...options });
  const sql = translate(
    { table: left.name, fields: listed, right: { table: right.name, fields: listed } },
    join,
  );
  const pairs = emitted(left, [join]).map((pair) => ({
    ...pick(pair.left, listed, 'left_'),
    ...pick(pair.right, listed, 'right_'),
  }));
  const answer = await flink.run(tables, sql);
  expectSameRows(answer, pairs);
  return answer;
}

const keyedBy = (key: unknown) => ({ left: { time: 'time', key }, right: { time: 'time', key } });

describe.concurrent('intervalJoin', () => {
  describe.each(samples)('on $name', ({ table }) => {
    it.each([
      ['inner', ['-20m', '30m']],
      ['left', [0, '45m']],
      ['right', ['15m', '1h']],
      ['full', ['-1h', '-15m']],
    ])('gives our pairs for the type %s between %j, from two tasks', async (type, between) => {
      const { subtasks } = await expectSamePairs('intervalJoin', halves(table), { type, between });
      expect(subtasks).toEqual([0, 1]);
    });
  });

  it.each<[string, object]>([
    ['no key', { ...keyedBy(undefined), between: [-1, '1m'] }],
    ['a key of two fields', { ...keyedBy(['key', 'group']), between: [0, '3h'] }],
    ['equal times', { between: [0, 0] }],
    ['one distance', { between: ['15m', '15m'] }],
  ])('gives our pairs with %s', async (_, options) => {
    await expectSamePairs('intervalJoin', halves(random), { type: 'full', ...options });
  });

  it('gives our pairs for a table and itself', async () => {
    await expectSamePairs('intervalJoin', [random], { type: 'left', between: [1, '30m'] });
  });

  it('gives our pairs for bounds of over 1,000 days', async () => {
    const years = halves(randomEvents(10, '2001-01-01', 9000, 100));
    await expectSamePairs('intervalJoin', years, { type: 'full', between: ['-1300d', '-1000d1ms'] });
  });
});

describe.concurrent('asOfJoin', () => {
  describe.each(samples)('on $name', ({ table }) => {
    it.each([{}, { type: 'left' }, { within: '30m' }, { type: 'left', within: '15m' }])(
      'gives our pairs with %j, from two tasks',
      async (options) => {
        const { subtasks } = await expectSamePairs('asOfJoin', halves(table), options);
        expect(subtasks).toEqual([0, 1]);
      },
    );
  });

  it.each<[string, object]>([
    ['no key', keyedBy(undefined)],
    ['a key of two fields', keyedBy(['key', 'group'])],
    ['no age at all', { within: 0 }],
    ['an age of over 1,000 days', { within: '1200d' }],
    ['batch mode', { watermark: { outOfOrder: Infinity } }],
  ])('gives our pairs with %s', async (_, options) => {
    await expectSamePairs('asOfJoin', halves(random), { type: 'left', ...options }, ['id', 'key', 'value']);
  });

  it('gives our pairs for a table and itself', async () => {
    await expectSamePairs('asOfJoin', [random], {});
  });
});

describe.concurrent('a join of tables with no NULLs and no name in common', () => {
  const orders: Table = {
    name: '`order`',
    columns: '`at` TIMESTAMP_LTZ(3) NOT NULL, side STRING NOT NULL, event_time INT NOT NULL',
    steps: [500, 2500, 9000].map((at, index) => ({
      event: { at, side: `s${index % 2}`, event_time: index },
    })),
  };
  const payments: Table = {
    name: '`left`',
    columns: '`paid ``at` BIGINT NOT NULL, `select` STRING PRIMARY KEY NOT ENFORCED, amount STRING NOT NULL',
    steps: [1, 3, 8].map((at, index) => ({
      event: { 'paid `at': at, select: `s${index % 2}`, amount: `${at}.5` },
    })),
  };
  const left = { time: 'at', key: 'side' };
  const right = { time: 'paid `at', timeUnit: 's', key: 'select' };

  it.each([
    ['intervalJoin', { between: ['-1s', '500ms'], type: 'full' }],
    ['asOfJoin', { type: 'left' }],
  ])('gives our pairs for %s', async (name, options) => {
    const join = api[name](eventsOf(payments), { left, right, ...options });
    const tables = {
      table: 'order',
      fields: ['event_time', 'at'],
      right: { table: 'left', fields: ['paid `at'] },
    };
    const pairs = emitted(orders, [join]).map((pair) => ({
      ...pick(pair.left, tables.fields, 'left_'),
      ...pick(pair.right, tables.right.fields, 'right_'),
    }));
    expectSameRows(await flink.run([orders, payments], translate(tables, join)), pairs);
  });

  it('gives our rows for windowJoin', async () => {
    const join = api.windowJoin(eventsOf(payments), {
      left: { ...left, aggregate: api.agg.last('event_time') },
      right: { ...right, aggregate: api.agg.sum(numeric<any>('amount')) },
      size: '2s',
      type: 'full',
    });
    const answer = await flink.run(
      [orders, payments],
      translate({ table: 'order', right: { table: 'left' } }, join),
    );
    expect(answer.columns).toEqual(['window_start', 'window_end', 'side', 'left_value', 'right_value']);
    const rows = emitted(orders, [join]).map(({ window, key, value }) => [
      window.start,
      window.end,
      key,
      value.left ?? null,
      value.right,
    ]);
    expect(answer.rows.sort()).toEqual(rows.sort());
  });
});

describe.concurrent('windowJoin', () => {
  const counts = { n: agg.count(), high: api.agg.max('value') };

  async function expectSameWindows(
    table: Table,
    options: Record<string, any>,
    ...followers: Operators[number][]
  ) {
    const tables = halves(table);
    const { key = 'key', aggregate = counts, ...shared } = options;
    const side = { time: 'time', key: key ?? undefined };
    const join = api.windowJoin(eventsOf(tables[1]), {
      left: { ...side, aggregate },
      right: { ...side, aggregate: { ...counts, lastId: api.agg.last('id') } },
      watermark: { outOfOrder: disorderOf(tables) },
      ...shared,
    });
    const answer = await flink.run(
      tables,
      translate({ table: 'a', right: { table: 'b' } }, join, ...followers),
    );
    expectSameRows(answer, resultsOf(tables[0], [join, ...followers], key === 'key' ? key : undefined));
  }

  describe.each(samples)('on $name', ({ table }) => {
    it.each(['inner', 'left', 'right', 'full'].map((type, index) => [type, everyShape[index]] as const))(
      'gives our rows for the type %s of %s',
      (type, shape) => expectSameWindows(table, { type, ...lengths[shape] }),
    );
  });

  it.each<[string, object]>([
    ['every aggregator', { ...lengths.hop, aggregate: everyAggregator }],
    ['no key', { gap: '10m', key: null }],
    ['a key of two fields', { ...lengths.tumble, key: ['key', 'group'] }],
    ['days in Tokyo', { size: '1d', timeZone: 'Asia/Tokyo' }],
  ])('gives our rows with %s', (_, options) => expectSameWindows(random, { type: 'full', ...options }));

  it('gives our days across a clock change', () =>
    expectSameWindows(randomEvents(5, '2025-03-07', 5), { size: '1d', timeZone: 'America/New_York' }));

  it('gives our rows with a ranking behind it', () =>
    expectSameWindows(random, lengths.tumble, api.windowTopN({ n: 2, by: (row: any) => row.value.right.n })));

  it('gives our rows with an outer window behind it', () => {
    const aggregate = api.agg.sum((row: any) => row.value.left.n);
    const days = shapes.tumble({ size: '1d', time: windowTime, key: 'key', aggregate });
    return expectSameWindows(random, { ...lengths.tumble, type: 'full' }, days);
  });
});

describe.concurrent('rolling', () => {
  // The deviation has a test of its own, since a square root makes a rounding error of 1e-12 one of 1e-6.
  const aggregate = Object.fromEntries(Object.entries(everyAggregator).filter(([name]) => name !== 'stddev'));

  async function expectSameValues(table: Table, options: Record<string, any>) {
    const rolling = api.rolling({
      time: 'time',
      key: 'key',
      watermark: { outOfOrder: '1h' },
      aggregate,
      ...options,
    });
    const results = emitted(table, [rolling]);
    const answer = await flink.run(table, translate({ table: 'events', fields: ['id', 'time'] }, rolling));
    expectSameRows(
      answer,
      results.map(({ event, value }) => ({ ...pick(event, ['id', 'time']), ...valueColumns(value) })),
    );
    return answer;
  }

  describe.each(samples)('on $name', ({ table }) => {
    it.each([{ range: '3h' }, { range: Infinity }, { rows: 5 }, { rows: Infinity }])(
      'gives our values with %o, and drops the same late events',
      async (options) => {
        const { rows } = await expectSameValues(table, options);
        expect(rows.length).toBeLessThan(table.steps.length);
      },
    );
  });

  it.each<[string, object]>([
    ['a range of 0 and no key', { range: 0, key: undefined }],
    ['one row', { rows: 1 }],
    ['a key of two fields', { range: '15m', key: ['key', 'group'] }],
    ['batch mode', { rows: 3, watermark: { outOfOrder: Infinity } }],
  ])('gives our values with %s', async (_, options) => {
    await expectSameValues(random, { aggregate: api.agg.sum('value'), ...options });
  });

  it('gives our values for a range of over 1,000 days', async () => {
    await expectSameValues(randomEvents(10, '2001-01-01', 9000, 100), {
      range: '1200d1ms',
      aggregate: agg.count(),
    });
  });

  it('gives a spread of 0, not NULL, once only equal values are left', async () => {
    const events = [0.1, 0.7, 0.3, 0.3, 0.3].map((value, id) => ({ id, time: HOUR + id, value }));
    const rolling = api.rolling({ time: 'time', rows: 2, aggregate: api.agg.stddev('value') });
    const table = tableOf('id INT, `value` DOUBLE', events);
    const { rows } = await flink.run(table, translate({ table: 'events', fields: ['id'] }, rolling));
    const ours = emitted(table, [rolling]).map(({ event, value }) => [
      event.id,
      value === undefined ? null : expect.closeTo(value, 6),
    ]);
    expect(rows).toEqual(ours);
  });
});
