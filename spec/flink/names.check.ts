import { agg, rollup, session, tumblingEventTime, windowTime, windowTopN } from 'rxjs-event-time';
import { toFlinkSql } from 'rxjs-event-time/flink';
import { describe, it } from 'vitest';
import { expectSameRows, resultsOf, translate, useFlink, type Operators } from './compare.js';

const flink = useFlink();

/** Each list names the table, the time, two key fields, the summed field and the aggregate. */
const namings: Record<string, string[]> = {
  keywords: ['table', 'timestamp', 'select', 'GROUP', 'value', 'order'],
  spaces: ['my bids', 'bid time', ' supplier ', 'item\tcode', 'unit price', 'total price'],
  quotes: ["o'clock", '"when"', "it's", '"', "'price'", 'say "total"'],
  backticks: ['`', 'a`b', '``', '`key`', 'price`', '`total'],
  SQL: ['t`; DROP TABLE t; --', 't /* when', 'k */ , 1', 'a.b', 'v`) FROM x --', '?; \\u0060'],
  'other scripts': ['入札', 'время', 'clé', 'Clé', '💶', 'σύνολο'],
  'those of the query’s own columns': [
    'events',
    'value',
    'rolled_up_0',
    '_rolled_up_0',
    'rank',
    'session_start',
  ],
  'the longest': ['t', 'w', 'k', 'g', 'v', 'n'].map((letter) => letter.repeat(256)),
};

const quote = (name: string): string => '`' + name.split('`').join('``') + '`';

describe.concurrent.each(Object.entries(namings))('names that are or hold %s', (_, names) => {
  const [name, time, key, group, value, total] = names as [string, string, string, string, string, string];
  const table = {
    name: quote(name),
    columns: `${quote(time)} TIMESTAMP_LTZ(3), ${quote(key)} STRING, ${quote(group)} STRING, ${quote(value)} INT`,
    steps: [1, 2, 3, 14, 15, 26].map((at) => ({
      event: { [time]: at, [key]: `k${at % 2}`, [group]: `g${at % 3}`, [value]: at },
    })),
  };
  const options: any = { time, key: rollup(key, group), aggregate: { [total]: agg.sum<any>(value) } };

  const topN = windowTopN<any, any, any, any>({ n: 2, by: total, partitionBy: key });

  it.each<[string, Operators]>([
    ['a ranking of a rollup', [tumblingEventTime({ ...options, size: 10 }), topN]],
    ['a rollup of sessions', [session({ ...options, gap: 5 })]],
    [
      'windows of windows',
      [
        tumblingEventTime({ ...options, key: [key, group], size: 10 }),
        tumblingEventTime<any, any, any, any>({
          size: 20,
          time: windowTime,
          key: 'key',
          aggregate: { [total]: agg.last((result: any) => result.value[total]) },
        }),
      ],
    ],
    ['a ranking of sessions', [session({ ...options, key: [key, group], gap: 5 }), topN]],
  ])('work in %s', async (_, operators) => {
    const answer = await flink.run(table, translate({ table: name }, ...operators));
    expectSameRows(answer, resultsOf(table, operators));
  });
});

it('a table can be named with its catalog and database', async () => {
  const table = { name: '`a.b`', columns: 't TIMESTAMP_LTZ(3)', steps: [{ event: { t: 5 } }] };
  const counts = tumblingEventTime<any, number>({ size: 10, time: 't', aggregate: agg.count() });
  const sql = toFlinkSql({ table: ['default_catalog', 'default_database', 'a.b'] }, counts);
  expectSameRows(await flink.run(table, sql), [{ window_start: 0, window_end: 10, value: 1 }]);
});
