// What a join costs as its state grows, and whether that state stays flat on an endless stream.
import { agg, asOfJoin, intervalJoin, windowJoin } from 'rxjs-event-time';
import { hotKeyCosts } from './hot-key.js';
import { side, sides, start, type Join } from './join-feed.js';
import { collectGarbage } from './measure.js';
import { printTable } from './report.js';
import { ORIGIN, type Event } from './stream.js';

const summed = { ...side, aggregate: agg.sum<Event>('value') };

const FIRST_READING = 100_000;

/** An event a millisecond on each side. A key lives for 20 of them and never comes back, and half never match. */
function heapGrowth(join: Join): number {
  const { left, right, results } = start(join);
  let index = 0;
  const heapAfter = (events: number): number => {
    for (; index < events; index++) {
      const key = Math.floor(index / 20);
      left.next({ key: `key${key}`, time: ORIGIN + index, value: 1 });
      right.next({ key: key % 2 ? `key${key}` : `other${key}`, time: ORIGIN + index, value: 1 });
    }
    collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = heapAfter(FIRST_READING);
  const after = heapAfter(10 * FIRST_READING);
  if (!left.observed || results() === 0) throw new Error('The join was not running when its heap was read.');
  return after - before;
}

function heapGrowths(): void {
  const shared = { ...sides, watermark: { outOfOrder: '2s' } };
  const joins: Record<string, Join> = {
    'intervalJoin, inner': (right$) => intervalJoin(right$, { ...shared, between: [0, 2] }),
    'intervalJoin, full': (right$) => intervalJoin(right$, { ...shared, between: [0, 2], type: 'full' }),
    'asOfJoin, with within': (right$) => asOfJoin(right$, { ...shared, within: '5s', type: 'left' }),
    'windowJoin, hop': (right$) =>
      windowJoin(right$, { ...shared, left: summed, right: summed, size: '5s', slide: '1s', type: 'full' }),
    'windowJoin, sessions': (right$) => windowJoin(right$, { ...shared, gap: 30 }),
  };
  printTable(
    'Joins on an endless stream',
    ['Query', 'Growth over 10x the events, MB'],
    Object.entries(joins).map(([name, join]) => [name, (heapGrowth(join) / 1e6).toFixed(2)]),
  );
}

export function joins(): void {
  hotKeyCosts();
  heapGrowths();
}
