// What a join costs as its state grows, and whether that state stays flat on an endless stream.
import { strictEqual } from 'node:assert';
import { Subject, type Observable, type OperatorFunction } from 'rxjs';
import { agg, asOfJoin, intervalJoin, windowJoin } from 'rxjs-event-time';
import { collectGarbage, race, type Contender } from './measure.js';
import { figure, printTable } from './report.js';
import { ORIGIN, type Event } from './stream.js';

type Join = (right$: Observable<Event>) => OperatorFunction<Event, unknown>;

const side = { time: 'time', key: 'key' } as const;
const sides = { left: side, right: side };
const summed = { ...side, aggregate: agg.sum<Event>('value') };
const onLate = (): never => {
  throw new Error('An event was late.');
};

/** Subscribes to a join, and gives the means to feed it. */
function start(join: Join): { left: Subject<Event>; right: Subject<Event>; results: () => number } {
  const left = new Subject<Event>();
  const right = new Subject<Event>();
  let results = 0;
  left.pipe(join(right)).subscribe(() => results++);
  return { left, right, results: () => results };
}

/** Gives each event to both sides. A run that has another number of results than `expected` throws. */
function contender(events: readonly Event[], join: Join, expected: number): Contender {
  return {
    run() {
      const { left, right, results } = start(join);
      const began = performance.now();
      for (const event of events) {
        left.next(event);
        right.next(event);
      }
      left.complete();
      right.complete();
      const elapsed = performance.now() - began;
      strictEqual(results(), expected);
      return (elapsed * 1e6) / (2 * events.length);
    },
  };
}

const HOT_EVENTS = 500_000;

/** One key, with an event for each millisecond. Each run of `scatter` events comes in a scrambled order. */
function hotKey(scatter: number): Event[] {
  // It shares no factor with a scatter of twos and fives, so its multiples reach every place once.
  const stride = 7919;
  return Array.from({ length: HOT_EVENTS }, (_, index) => {
    const place = index % scatter;
    return { key: 'hot', time: ORIGIN + index - place + ((place * stride) % scatter), value: 1 };
  });
}

function hotKeyCosts(): void {
  // Both sides hold the events of `outOfOrder`, and each left event has exactly one match.
  const joins: Record<string, (outOfOrder: number) => Join> = {
    intervalJoin: (outOfOrder) => (right$) =>
      intervalJoin(right$, { ...sides, between: [0, 0], type: 'left', watermark: { outOfOrder }, onLate }),
    asOfJoin: (outOfOrder) => (right$) => asOfJoin(right$, { ...sides, watermark: { outOfOrder }, onLate }),
  };
  const rows = Object.entries(joins).flatMap(([name, join]) =>
    ['in order', 'scattered over all that is held'].map((order) => {
      const holding = (held: number): Contender =>
        contender(hotKey(order === 'in order' ? 1 : held / 2), join(held / 2), HOT_EVENTS);
      const { few, many } = race({ few: holding(1000), many: holding(100_000) }, 3);
      return [`${name}, ${order}`, figure(few), figure(many), figure(few / many)];
    }),
  );
  const windowsOf = (size: number): Contender => {
    const join: Join = (right$) => windowJoin(right$, { ...sides, size, offset: ORIGIN, onLate });
    return contender(hotKey(1), join, HOT_EVENTS / size);
  };
  const { few, many } = race({ few: windowsOf(500), many: windowsOf(50_000) }, 3);
  rows.push(['windowJoin, keeping its events', figure(few), figure(many), figure(few / many)]);
  printTable('Joins on one hot key', ['Query', 'ns/event, 1,000 held', '100,000 held', 'Speed ratio'], rows);
}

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
