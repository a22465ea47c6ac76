import {
  agg,
  countWindow,
  cumulate,
  evictors,
  globalWindows,
  hop,
  rollup,
  session,
  triggers,
  tumblingEventTime,
  windowBy,
} from 'rxjs-event-time';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import { describe, expect, it } from 'vitest';
import { drive, expectError } from '../support/drive.js';

type Make = (options: any) => any;

const REQUIRED = new Map<Make, object>([
  [tumblingEventTime, { size: '1m' }],
  [hop, { size: '1m', slide: '10s' }],
  [cumulate, { size: '1m', step: '10s' }],
  [session, { gap: '1m' }],
  [countWindow, { size: 3 }],
  [windowBy, { assigner: globalWindows() }],
]);

/** Saves one event under the first options, and subscribes again under the second. */
function restart(make: Make, before: object, after: object, makeAfter = make) {
  const start = (make: Make, options: object, checkpoint: Checkpoint) =>
    drive(
      make({
        time: 'time',
        aggregate: agg.sum('price'),
        ...REQUIRED.get(make),
        ...options,
        checkpoint: checkpoint.for('today'),
      }),
    );
  const checkpoint = new Checkpoint();
  const first = start(make, before, checkpoint).send({ time: 1, price: 5, volume: 1, shop: 'a', item: 'b' });
  const snapshot = checkpoint.save();
  first.subscription.unsubscribe();
  return start(makeAfter, after, new Checkpoint(snapshot));
}

const windowsOf = () => [{ start: 0, end: 10 }];

describe('a changed query is refused, with the option and both values:', () => {
  it.each<[string, Make, object, object]>([
    ['size was "1m" (60000 ms) and is now "2m" (120000 ms)', tumblingEventTime, {}, { size: '2m' }],
    ['size was "1w" (1 w) and is now "7d" (604800000 ms)', tumblingEventTime, { size: '1w' }, { size: '7d' }],
    ['slide was "10s" (10000 ms) and is now 5000 ms', hop, {}, { slide: 5000 }],
    ['step was "10s" (10000 ms) and is now "20s" (20000 ms)', cumulate, {}, { step: '20s' }],
    ['gap was "1m" (60000 ms) and is now function', session, {}, { gap: () => 5 }],
    ['size was 3 and is now 4', countWindow, {}, { size: 4 }],
    ['slide was 3 and is now 1', countWindow, {}, { slide: 1 }],
    ['offset was 0 ms and is now "5s" (5000 ms)', hop, {}, { offset: '5s' }],
    ['timeZone was "UTC" and is now "Asia/Tokyo"', cumulate, {}, { timeZone: 'Asia/Tokyo' }],
    ['weekStartsOn was 1 and is now 0', tumblingEventTime, { size: '1w' }, { size: '1w', weekStartsOn: 0 }],
    ['stagger was "aligned" and is now "random"', tumblingEventTime, {}, { stagger: 'random' }],
    ['key was "shop" and is now "item"', session, { key: 'shop' }, { key: 'item' }],
    ['key was not set and is now function', hop, {}, { key: () => 1 }],
    ['key was ["shop"] and is now { sets: [["shop"], []] }', hop, { key: ['shop'] }, { key: rollup('shop') }],
    ['aggregate was sum("price") and is now sum("volume")', hop, {}, { aggregate: agg.sum('volume') }],
    ['aggregate was sum("price") and is now max("price")', hop, {}, { aggregate: agg.max('price') }],
    ['allowedLateness was 0 ms and is now "1s" (1000 ms)', session, {}, { allowedLateness: '1s' }],
    [
      'trigger was purging(count(2)) and is now purging(count(3))',
      windowBy,
      { trigger: triggers.purging(triggers.count(2)) },
      { trigger: triggers.purging(triggers.count(3)) },
    ],
    ['trigger was not set and is now custom', hop, {}, { trigger: { onElement: () => 'fire' } }],
    [
      'evictor was count(2, { after: false }) and is now count(2, { after: true })',
      hop,
      { evictor: evictors.count(2) },
      { evictor: evictors.count(2, { after: true }) },
    ],
    [
      'assigner was custom and is now custom, merging',
      windowBy,
      { assigner: { assign: windowsOf } },
      { assigner: { assign: windowsOf, merging: true } },
    ],
    ['time was "time" (event time) and is now processing time', windowBy, {}, { time: undefined }],
  ])('%s', (change, make, before, after) => {
    const run = restart(make, before, after);
    expectError(run.error, 'SNAPSHOT_MISMATCH', /"today".*onDiscard/);
    expect(run.error.message).toContain(change);
    expect(run.source.observed).toBe(false);
  });

  it('another operator', () => {
    const run = restart(hop, {}, {}, cumulate);
    expectError(run.error, 'SNAPSHOT_MISMATCH', /the operator was hop and is now cumulate/);
  });
});

describe('the state is restored under', () => {
  const total = agg.sum('price');
  const most = agg.max('price');
  it.each<[string, object, object, unknown?]>([
    ['the same length spelled otherwise', { size: '1m' }, { size: { seconds: 60 } }],
    [
      'defaults that are written out',
      {},
      { offset: 0, timeZone: 'UTC', allowedLateness: '0s', weekStartsOn: 1 },
    ],
    [
      "a trigger's interval spelled otherwise",
      { trigger: triggers.everyEventTime('1m') },
      { trigger: triggers.everyEventTime(60_000) },
    ],
    [
      'aggregators in another order',
      { aggregate: { total, most, n: agg.count() } },
      { aggregate: { n: agg.count(), most, total } },
      { n: 1, most: 5, total: 5 },
    ],
    ['another watermark', {}, { watermark: { outOfOrder: '5s', partitionBy: 'shop', idleAfter: '1m' } }],
    ['early results that are new', {}, { early: '1s' }],
    ['early results that are gone', { early: '1s' }, {}],
    ['other limits and callbacks', {}, { limits: { windows: 5 }, onLate() {}, process: String }, '5'],
  ])('%s', (_case, before, after, value = 5) => {
    const run = restart(tumblingEventTime, before, after).complete();
    expect(run.error).toBeUndefined();
    expect(run.results.map((result) => result.value)).toEqual([value]);
  });
});
