import { asyncScheduler, map } from 'rxjs';
import * as library from 'rxjs-event-time';
import { agg, cube, evictors, rollup, triggers, WatermarkScheduler } from 'rxjs-event-time';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import { toFlinkSql } from 'rxjs-event-time/flink';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { error, refusalOf } from './errors.js';

// What the SQL returns is checked on Flink, by the *.check.ts files beside this one.

const api: Record<string, any> = library;
const shapes: Record<string, object> = {
  tumblingEventTime: { size: '1d' },
  hop: { size: '2d', slide: '1d' },
  cumulate: { size: '1d', step: '6h' },
  session: { gap: '5m' },
};

const windows = (options: object = {}, name = 'tumblingEventTime') =>
  api[name]({ ...shapes[name], time: 'at', aggregate: { n: agg.count() }, ...options });

const translate = (options?: object, name?: string, topN?: object) =>
  toFlinkSql({ table: 'bids' }, windows(options, name), topN && api.windowTopN({ n: 1, by: 'n', ...topN }));

beforeEach(() => void vi.setSystemTime('2025-06-01T00:00Z'));
afterEach(() => void vi.useRealTimers());

describe('toFlinkSql', () => {
  it('gives a query, a watermark clause and settings', () => {
    const sql = translate({
      size: '10m',
      key: 'supplier',
      aggregate: agg.sum<any>('price'),
      watermark: { outOfOrder: '1s' },
    });
    expect(sql).toStrictEqual({
      query: [
        'SELECT',
        '  CAST(`window_start` AS TIMESTAMP_LTZ(3)) AS `window_start`,',
        '  CAST(`window_end` AS TIMESTAMP_LTZ(3)) AS `window_end`,',
        '  `supplier`,',
        '  COALESCE(SUM(CAST(`price` AS DOUBLE)), 0) AS `value`',
        "FROM TABLE(TUMBLE(TABLE `bids`, DESCRIPTOR(`at`), INTERVAL '10' MINUTE))",
        'GROUP BY `window_start`, `window_end`, `supplier`',
      ].join('\n'),
      watermark: "WATERMARK FOR `at` AS `at` - INTERVAL '1.001' SECOND",
      settings: { 'table.local-time-zone': 'UTC' },
    });
  });

  it.each([
    [250, "'0.25' SECOND"],
    ['90s', "'90' SECOND"],
    ['100m', "'100' MINUTE(3)"],
    ['36h', "'36' HOUR"],
    ['1000m', "'0 16:40:00.000' DAY TO SECOND"],
    ['100d1ms', "'100 00:00:00.001' DAY(3) TO SECOND"],
    ['1200d', "'1200' DAY(4)"],
    ['36500d1s', "'36500 00:00:01.000' DAY(5) TO SECOND"],
  ])('writes a size of %s as %s', (size, literal) => {
    expect(translate({ size }).query).toContain(`INTERVAL ${literal}))`);
  });

  it('keeps a backtick in a name from ending the name', () => {
    const { query, watermark } = toFlinkSql({ table: ['d`b', 'a.b'] }, windows({ time: '`', key: 'k`; --' }));
    expect(query).toContain('TABLE `d``b`.`a.b`, DESCRIPTOR(````)');
    expect(query).toContain('`k``; --`,');
    expect(watermark).toContain('FOR ```` AS');
  });

  it('leaves the watermark to the source when the operator has a scheduler', () => {
    expect(translate({ scheduler: new WatermarkScheduler() }).watermark).toBe(
      'WATERMARK FOR `at` AS SOURCE_WATERMARK()',
    );
  });

  it('makes settings of the watermark’s interval and idle timeout', () => {
    expect(
      translate({ watermark: { interval: '1s', idleAfter: '1m', advanceWhenIdle: false } }).settings,
    ).toMatchObject({
      'pipeline.auto-watermark-interval': '1000 ms',
      'table.exec.source.idle-timeout': '60000 ms',
    });
  });

  it('passes over options that change no result', () => {
    const harmless = {
      allowedLateness: '0s',
      emitEmpty: false,
      emitFinal: false,
      markPartial: false,
      stagger: 'aligned',
      early: undefined,
      clock: asyncScheduler,
      limits: { windows: 5 },
    };
    expect(translate(harmless)).toEqual(translate());
  });
});

describe('a time zone', () => {
  it.each([
    [{ timeZone: 'Asia/Tokyo' }, "'15' HOUR"],
    [{ timeZone: '-03:30' }, "'210' MINUTE(3)"],
    [{ timeZone: 'Australia/Adelaide', size: '1h' }, "'30' MINUTE"],
  ])('becomes an offset from UTC for %j', (options, literal) => {
    const { query, settings } = translate(options);
    expect(settings['table.local-time-zone']).toBe('UTC');
    expect(query).toMatch(/^SELECT/);
    expect(query).toContain(`, INTERVAL ${literal}))`);
  });

  it('with daylight time becomes Flink’s own, spelt as Java wants it', () => {
    const { settings, watermark } = translate({ timeZone: 'europe/madrid' });
    expect(settings['table.local-time-zone']).toBe('Europe/Madrid');
    expect(watermark).toBe('WATERMARK FOR `at` AS CAST(`at` AS TIMESTAMP_LTZ(0))');
  });

  it('that has given up daylight time leaves a comment that says when', () => {
    expect(translate({ timeZone: 'America/Sao_Paulo' }).query).toMatch(
      /^\/\* Right for windows that start after 2019-02-17;.*\*\/\nSELECT/,
    );
  });

  it.each([
    ['a step ends in the repeated hour', 'cumulate', { step: '1m' }],
    ['a day starts within the repeated hour', 'tumblingEventTime', { offset: '90m' }],
    ['a day starts within the skipped hour', 'tumblingEventTime', { offset: '150m' }],
    ['a short window starts with the repeated hour', 'tumblingEventTime', { size: '2h', offset: '1h' }],
    ['an hour is cut short by the change', 'tumblingEventTime', { size: '1h', offset: '15m' }],
    ['a boundary is not a whole second', 'tumblingEventTime', { offset: 1 }],
    [
      'a boundary meets a change of half an hour',
      'tumblingEventTime',
      { size: '2h', timeZone: 'Australia/Lord_Howe' },
    ],
    ['its changes follow no yearly rule', 'tumblingEventTime', { timeZone: 'Africa/Casablanca' }],
  ])('is refused when %s', (_, name, options) => {
    expect(() => translate({ timeZone: 'America/New_York', ...options }, name)).toThrow(
      refusalOf(`${name}: timeZone`),
    );
  });
});

describe('what Flink SQL cannot express is refused by name', () => {
  const read = (event: any) => event.price;

  it.each<[string, object, string?]>([
    ['allowedLateness', { allowedLateness: 1 }],
    ['early', { early: 'event' }],
    ['live', { live: '1s' }],
    ['emitFinal', { emitFinal: true }],
    ['markPartial', { markPartial: true }],
    ['emitEmpty', { key: 'k', emitEmpty: { keys: 'seen' } }],
    ['maxLength', { maxLength: '1h' }, 'session'],
    ['endWhen', { endWhen: read }, 'session'],
    ['checkpoint', { checkpoint: new Checkpoint(null).for('totals') }],
    ['trigger', { trigger: triggers.count(2) }],
    ['evictor', { evictor: evictors.count(2) }],
    ['process', { process: read }],
    ['emitEmpty', { emitEmpty: true }],
    ['stagger', { stagger: 'random' }],
    ['onLate', { onLate: read }],
    ['onInvalid', { onInvalid: read }],
    ['time', { time: read }],
    ['time', { time: library.windowTime }],
    ['time', { time: 'bid.time' }],
    ['time', { time: 'window_time' }],
    ['key', { key: read }],
    ['key', { key: ['a', 'two\nlines'] }],
    ['key', { key: rollup('*') }],
    ['key', { key: '' }],
    ['key', { key: 'k'.repeat(257) }],
    ['aggregate', { aggregate: undefined }],
    ['aggregate', { aggregate: { ...agg.count() } }],
    ['aggregate', { key: 'value', aggregate: agg.count() }],
    ['aggregate', { aggregate: { window_end: agg.count() } }],
    ['aggregate.total (the selector of agg.sum)', { aggregate: { total: agg.sum(read) } }],
    ['aggregate (the selector of agg.sum)', { aggregate: api.agg.sum(api.numeric(read)) }],
    ['aggregate (tieBy of agg.first)', { aggregate: api.agg.first('price', { tieBy: 'id' }) }],
    ['aggregate (tieBy of agg.last)', { aggregate: api.agg.last(undefined, { tieBy: 'id' }) }],
    ['aggregate.c (tieBy of agg.ohlc)', { aggregate: { c: api.agg.ohlc('price', { tieBy: 'id' }) } }],
    ['aggregate', { aggregate: { c: api.agg.ohlc('price'), c_open: agg.count() } }],
    ['key', { key: api.numeric('id') }],
    ['size', { size: '1mo' }],
    ['size', { size: '1y', step: '1d' }, 'cumulate'],
    ['slide', { size: 7, slide: 3 }, 'hop'],
    ['slide', { size: 3, slide: 6 }, 'hop'],
    ['gap', { gap: read }, 'session'],
    ['gap', { gap: 0.5 }, 'session'],
    ['watermark.partitionBy', { watermark: { partitionBy: 'device' } }],
    ['watermark.idleAfter', { watermark: { idleAfter: '1m' } }],
    ['watermark.maxAhead', { watermark: { maxAhead: '1m' } }],
  ])('%s, in case %#', (option, options, name = 'tumblingEventTime') => {
    expect(() => translate(options, name)).toThrow(refusalOf(`${name}: ${option}`));
  });

  it.each([
    ['first', []],
    ['last', []],
    ['collect', ['price']],
    ['minBy', ['price']],
    ['maxBy', ['price']],
    ['topN', [2, 'price']],
    ['approxQuantile', [0.5, 'price']],
    ['approxCountDistinct', ['price']],
    ['reduce', [read]],
    ['where', [read, agg.count()]],
  ])('agg.%s', (name, args) => {
    const aggregate = { it: api.agg[name](...args) };
    expect(() => translate({ aggregate })).toThrow(refusalOf(`aggregate.it (agg.${name})`));
  });

  it.each<[string, object, object, string?]>([
    ['windowTopN: ties', {}, { ties: 'rank' }],
    ['windowTopN: ties', {}, { ties: 'denseRank' }],
    ['windowTopN: checkpoint', {}, { checkpoint: new Checkpoint(null).for('top') }],
    ['windowTopN: by', {}, { by: read }],
    ['windowTopN: partitionBy', {}, { partitionBy: read }],
    ['tumblingEventTime: key', { key: 'rank' }, {}],
    ['tumblingEventTime: key', { key: cube('a', 'b') }, {}],
    ['session: key', { key: rollup('a') }, {}, 'session'],
  ])('%s in a ranking, in case %#', (subject, options, topN, name) => {
    expect(() => translate(options, name, topN)).toThrow(refusalOf(subject));
  });

  it.each([
    ['tumblingProcessingTime', { size: 5 }],
    ['countWindow', { size: 5 }],
    ['windowBy', { assigner: library.globalWindows() }],
    ['windowTopN', { n: 1 }],
    ['deduplicate', { by: 'id', time: 'at', within: '1m' }],
  ])('%s as the window operator', (name, options) => {
    expect(() => toFlinkSql({ table: 't' }, api[name](options))).toThrow(refusalOf(name));
  });

  it('an operator from elsewhere, or a second window', () => {
    expect(() => toFlinkSql({ table: 't' }, map(read))).toThrow(refusalOf('toFlinkSql: windowOperator'));
    expect(() => toFlinkSql({ table: 't' }, windows(), map(read))).toThrow(refusalOf('toFlinkSql: topN'));
    expect(() => toFlinkSql({ table: 't' }, windows(), windows())).toThrow(refusalOf('toFlinkSql: topN'));
  });
});

describe('a wrong argument is an invalid option', () => {
  it.each<[unknown, string]>([
    ['bids', 'toFlinkSql: options must be an object'],
    [{}, 'toFlinkSql: table must be a name'],
    [{ table: [] }, 'toFlinkSql: table must be a name'],
    [{ table: ['a', 'b', 'c', 'd'] }, 'toFlinkSql: table must be a name'],
    [{ tabel: 'bids' }, 'toFlinkSql: tabel is not an option'],
  ])('for the options %j', (options, message) => {
    expect(() => toFlinkSql(options as any, windows())).toThrow(error('INVALID_OPTION', message));
  });

  it('for an operator’s options in place of the operator', () => {
    expect(() => toFlinkSql({ table: 't' }, { size: 5 } as any)).toThrow(
      error('INVALID_OPTION', 'toFlinkSql: windowOperator must be'),
    );
  });

  it.each<[object, object, string]>([
    [{}, { by: 'total' }, 'by must be one of "n"'],
    [{}, { by: undefined }, 'by must be one of "n"'],
    [{ aggregate: agg.count() }, { by: 'value' }, 'by must be left out'],
    [{ key: ['a'] }, { partitionBy: 'b' }, 'partitionBy must be a field'],
    [{ key: 'a' }, { partitionBy: 'a' }, 'partitionBy must be a field'],
  ])('for a ranking by what the results lack, in case %#', (options, topN, message) => {
    expect(() => translate(options, undefined, topN)).toThrow(error('INVALID_OPTION', message));
  });
});
