import { NEVER } from 'rxjs';
import * as library from 'rxjs-event-time';
import { agg, WatermarkScheduler } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { loadScenarios, operatorsOf, type Scenario } from '../conformance/scenario.js';
import { expectSameRows, toColumns, translate, useFlink, type Operators } from './compare.js';
import { tableOf } from './tables.js';

const flink = useFlink();
const api: Record<string, any> = library;

describe.concurrent('the recorded SQL scenarios', () => {
  const scenarios = ['sql', 'grouping', 'zones'].flatMap((file) => loadScenarios<Scenario>(file));

  it('are all here', () => {
    expect(scenarios).toHaveLength(93);
  });

  it.each(scenarios)('$name gives its recorded results', async (scenario) => {
    const { options, then, steps } = scenario;
    const scheduler = steps.some((step) => 'watermark' in step) ? new WatermarkScheduler() : undefined;
    const sql = translate({ table: 'events' }, ...(operatorsOf(scenario, { scheduler }) as Operators));
    const table = { ...tableOf('`key` STRING, `group` STRING, `value` DOUBLE', []), steps };

    const { key } = then && then.operator !== 'windowTopN' ? then.options : options;
    const keyField = typeof key === 'string' ? key : undefined;
    const recorded = steps.flatMap(({ results = [] }) => results).map((row) => toColumns(row, keyField));
    expectSameRows(await flink.run(table, sql), recorded);
  });
});

interface JoinScenario {
  name: string;
  operator: string;
  options: Record<string, any>;
  events: { id: number; side?: 'left' | 'right' }[];
  results: any[];
}

describe.concurrent('the recorded joins and OVER windows', () => {
  const scenarios = loadScenarios<JoinScenario>('joins');
  const side = { time: 'time', key: 'key' };

  /** A set of ids as one number, which a sum can make: a window join is translated only with aggregates. */
  const bitsOf = (ids: number[]): number => ids.reduce((bits, id) => bits + 2 ** id, 0);

  const tableFor = (name: string, events: JoinScenario['events']) => ({
    ...tableOf(
      'id INT, `bit` DOUBLE, `key` STRING, `value` DOUBLE',
      events.map((event) => ({ ...event, bit: bitsOf([event.id]) })),
    ),
    name,
  });

  /** A scenario's SQL, and its recorded results as that query's rows. */
  function translated({ operator, options, results }: JoinScenario) {
    if (operator === 'rolling') {
      const range = options.range === 'Infinity' ? Infinity : options.range;
      const aggregate = { count: agg.count(), sum: api.agg.sum('value'), max: api.agg.max('value') };
      const rolling = api.rolling({ ...options, range, time: 'time', aggregate });
      return {
        sql: translate({ table: 'a', fields: ['id'] }, rolling),
        recorded: results.map(({ id, count, sum, max }) => [id, count, sum, max]),
      };
    }
    if (operator === 'windowJoin') {
      const summed = { ...side, aggregate: api.agg.sum('bit') };
      const join = api.windowJoin(NEVER, { ...options, left: summed, right: summed });
      return {
        sql: translate({ table: 'a', right: { table: 'b' } }, join),
        recorded: results.map(({ start, end, key, left, right }) => [
          start,
          end,
          key,
          bitsOf(left),
          bitsOf(right),
        ]),
      };
    }
    const join = api[operator](NEVER, { ...options, left: side, right: side });
    return {
      sql: translate({ table: 'a', fields: ['id'], right: { table: 'b', fields: ['id'] } }, join),
      recorded: results,
    };
  }

  it('are all here', () => {
    expect(scenarios).toHaveLength(64);
  });

  it.each(scenarios)('$name gives its recorded results', async (scenario) => {
    const { sql, recorded } = translated(scenario);
    const left = tableFor(
      'a',
      scenario.events.filter((event) => event.side !== 'right'),
    );
    const right = tableFor(
      'b',
      scenario.events.filter((event) => event.side === 'right'),
    );
    const { rows } = await flink.run(sql.rightWatermark ? [left, right] : left, sql);

    const inOrder = (list: unknown[]) => list.map((row) => JSON.stringify(row)).sort();
    expect(inOrder(rows)).toEqual(inOrder(recorded));
  });
});
