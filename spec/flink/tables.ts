import { readFileSync } from 'node:fs';
import type { Table } from './cluster.js';

export const tableOf = (columns: string, events: readonly object[]): Table => ({
  name: 'events',
  columns: `\`time\` TIMESTAMP_LTZ(3), ${columns}`,
  steps: events.map((event) => ({ event })),
});

/** Every table here has these fields beside `time`, so that any query runs on any of them. */
const columns = (valueType: string): string =>
  `id INT, \`key\` STRING, \`group\` INT, \`value\` ${valueType}`;

/** A week of earthquakes, most of them out of order by up to days: the network, the whole magnitude and the magnitude. */
export const earthquakes = tableOf(
  columns('DOUBLE'),
  readFileSync(new URL('../../examples/earthquakes.ndjson', import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map(({ time, net, mag }, id) => ({ id, time, key: net, group: Math.floor(mag), value: mag })),
);

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

/**
 * Events over some days, up to three hours out of order, with nulls in every field but the time. Many are on a
 * quarter of an hour or a millisecond from it, so that they and their watermarks meet window boundaries.
 */
export function randomEvents(seed: number, from: string, days: number, count = 600): Table {
  const below = (limit: number): number => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
  const pick = <V>(...choices: V[]): V => choices[below(choices.length)]!;
  const events = Array.from({ length: count }, (_, index) => {
    const time =
      Date.parse(from) + Math.floor((index / count) * days * 24 * HOUR) - pick(0, 0, below(3 * HOUR));
    const quarter = time - (time % (15 * MINUTE));
    return {
      id: index,
      time: pick(time, quarter, quarter, quarter + pick(-1, 1)),
      key: pick('a', 'B', 'b', 'é', '', null),
      group: pick(2, 10, -1, null),
      value: pick(null, below(7) - 3, below(7) - 3, below(1000)),
    };
  });
  return tableOf(columns('INT'), events);
}

/** The tables that each form of query is checked on. In both, some events are more than an hour out of order. */
export const samples = [
  { name: 'the earthquakes', table: earthquakes },
  { name: 'random events', table: randomEvents(1, '2025-06-10', 3) },
];
