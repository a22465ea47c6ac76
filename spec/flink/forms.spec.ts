import { NEVER } from 'rxjs';
import * as library from 'rxjs-event-time';
import { agg, rollup, windowTime } from 'rxjs-event-time';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import { toFlinkSql } from 'rxjs-event-time/flink';
import { describe, expect, it, vi } from 'vitest';
import { error, refusalOf } from './errors.js';

// What the SQL returns is checked on Flink, by the *.check.ts files beside this one.

const api: Record<string, any> = library;
const translate = toFlinkSql as (options: object, ...operators: unknown[]) => ReturnType<typeof toFlinkSql>;
const checkpoint = new Checkpoint(null).for('part');
const ignore = () => {};

const minutes = (options: object = {}) =>
  api.tumblingEventTime({
    size: '1m',
    time: 'at',
    key: 'supplier',
    aggregate: { n: agg.count() },
    ...options,
  });
const days = (options: object = {}) =>
  api.tumblingEventTime({ size: '1d', time: windowTime, aggregate: agg.count(), ...options });

describe('an outer window', () => {
  const summing = (selector: unknown) =>
    translate({ table: 't' }, minutes(), days({ aggregate: api.agg.sum(selector) }));
  /** A function with exactly this text, which a compiler would have rewritten. */
  const written = (text: string): unknown => new Function('field', `return ${text}`)('n');

  it.each([
    'r=>r.value.n',
    '(résumé) =>\n résumé.value?.n',
    '({ value }) => value.n',
    '({ value: { n: count } }) => count',
    `(r) => r['value']?.["n"]`,
    '(r) => r.value[field]',
    '(r) => { return r.value.n; }',
    'function named(r) { return r.value.n }',
  ])('reads an inner aggregate with %j', (text) => {
    expect(summing(written(text)).query).toContain('SUM(CAST(`n` AS DOUBLE))');
  });

  it.each([
    '(r) => r.value.n ?? 0',
    '(r) => r.value.n || 1',
    '(r) => r.value.n * 2',
    '(r) => (r.value.n === 5 ? 0 : r.value.n)',
    '({ value: { n = 0 } }) => n',
    '(r) => { if (r.value.n === 5) return 0; return r.value.n; }',
    '(r) => { return\n r.value.n; }',
    'async (r) => r.value.n',
    '((r) => r.value.n).bind(null)',
    '(r) => r.value.missing',
    '(r) => r.value[r.key]',
    '(r) => r.window.end',
    '(r) => r.value',
    '(r) => r',
    '(r) => field',
  ])('is refused for %j, which is no column', (text) => {
    expect(() => summing(written(text))).toThrow(refusalOf('aggregate (the selector of agg.sum)'));
  });

  it('never calls a function that does more than read', () => {
    const selector = vi.fn();
    expect(() => summing((result: any) => selector(result))).toThrow(
      'read one of result.key, result.value.n',
    );
    expect(selector).not.toHaveBeenCalled();
  });

  it('is refused for a name that only the inner value has, as the operator would find nothing by it', () => {
    expect(() => summing('n')).toThrow('read one of result.key, result.value.n');
  });

  it.each<[string, object, object]>([
    ['early', {}, { early: '1s' }],
    ['watermark.maxAhead', {}, { watermark: { maxAhead: '1m' } }],
    ['timeZone', {}, { timeZone: 'America/New_York' }],
    ['key', { key: rollup('supplier') }, { key: 'key' }],
    ['key', { key: ['a', 'b'] }, { key: ['key'] }],
    ['aggregate (agg.maxBy)', { aggregate: agg.count() }, { aggregate: api.agg.maxBy('value') }],
  ])('is refused for its %s, in case %#', (option, inner, outer) => {
    expect(() => translate({ table: 't' }, minutes(inner), days(outer))).toThrow(
      refusalOf(`tumblingEventTime: ${option}`),
    );
  });

  it('is refused without windowTime, and behind a ranking', () => {
    expect(() => translate({ table: 't' }, minutes(), days(), minutes())).toThrow(
      /operator 3 cannot be translated.*tumblingEventTime: time must be windowTime/,
    );
    expect(() => translate({ table: 't' }, minutes(), api.windowTopN({ n: 1, by: 'n' }), days())).toThrow(
      'nothing can follow windowTopN',
    );
  });

  it('opens the query with the comment of a zone that had other rules', () => {
    const { query } = translate({ table: 't' }, minutes(), days({ timeZone: 'America/Sao_Paulo' }));
    expect(query).toMatch(/^\/\* Right for windows that start after 2019-02-17/);
  });
});

describe('a join', () => {
  const own: Record<string, object> = {
    intervalJoin: { between: [0, '1m'] },
    asOfJoin: {},
    windowJoin: { size: '1m' },
  };

  function joined(
    name: string,
    options: Record<string, any> = {},
    tables: object = {},
    ...followers: unknown[]
  ) {
    const side = { time: 'at', key: 'id', ...(name === 'windowJoin' && { aggregate: agg.count() }) };
    const fields = name === 'windowJoin' ? undefined : ['id'];
    const sides = { left: { ...side, ...options.left }, right: { ...side, ...options.right } };
    const join = api[name](NEVER, { ...own[name], ...options, ...sides });
    return translate({ table: 'a', fields, right: { table: 'b', fields }, ...tables }, join, ...followers);
  }

  describe.each(Object.keys(own))('%s', (name) => {
    it('gives each table a watermark on its own time', () => {
      expect(joined(name, { right: { time: 'paidAt' }, watermark: { outOfOrder: '2s' } })).toMatchObject({
        watermark: "WATERMARK FOR `at` AS `at` - INTERVAL '2.001' SECOND",
        rightWatermark: "WATERMARK FOR `paidAt` AS `paidAt` - INTERVAL '2.001' SECOND",
      });
    });

    it.each<[string, object]>([
      ['onLate', { onLate: ignore }],
      ['onInvalid', { onInvalid: ignore }],
      ['checkpoint', { checkpoint }],
      ['watermark.partitionBy', { watermark: { partitionBy: 'id' } }],
      ['left.time', { left: { time: ignore } }],
      ['right.key', { right: { key: ignore } }],
      ['right.key', { right: { key: undefined } }],
    ])('is refused for its %s, in case %#', (option, options) => {
      vi.spyOn(console, 'warn').mockImplementation(ignore);
      expect(() => joined(name, options)).toThrow(refusalOf(`${name}: ${option}`));
    });

    it('needs a right table', () => {
      expect(() => joined(name, {}, { right: undefined })).toThrow(
        error('INVALID_OPTION', 'toFlinkSql: right must be'),
      );
    });

    it('is refused for one table with two times', () => {
      expect(() => joined(name, { right: { time: 'paidAt' } }, { table: 'b' })).toThrow(
        refusalOf(`${name}: right.time`),
      );
    });
  });

  it.each<[string, string, object]>([
    ['intervalJoin', 'between', { between: [0, 0.5] }],
    ['asOfJoin', 'within', { within: 0.5 }],
    ['windowJoin', 'left.aggregate', { left: { aggregate: undefined } }],
    ['windowJoin', 'right.aggregate (agg.maxBy)', { right: { aggregate: api.agg.maxBy('price') } }],
    ['windowJoin', 'allowedLateness', { allowedLateness: '1s' }],
    ['windowJoin', 'live', { live: '1s' }],
    ['windowJoin', 'slide', { slide: '7s' }],
  ])('%s is refused for its %s', (name, option, options) => {
    expect(() => joined(name, options)).toThrow(refusalOf(`${name}: ${option}`));
  });

  it.each(['intervalJoin', 'asOfJoin'])(
    '%s needs the fields of both sides, and takes nothing behind it',
    (name) => {
      expect(() => joined(name, {}, { right: { table: 'b' } })).toThrow(
        error('INVALID_OPTION', 'right.fields must be a list'),
      );
      expect(() => joined(name, {}, { fields: ['id', 'id'] })).toThrow(refusalOf('toFlinkSql: fields'));
      expect(() => joined(name, {}, {}, minutes({ time: 'time' }))).toThrow(`nothing can follow ${name}`);
    },
  );

  it('keeps a backtick in a field from ending its name', () => {
    const { query } = joined('intervalJoin', {}, { fields: ['x`; --'] });
    expect(query).toContain('`left`.`x``; --` AS `left_x``; --`');
  });
});

describe('rolling', () => {
  const moving = (options: object) =>
    translate(
      { table: 't', fields: ['id'] },
      api.rolling({ time: 'at', aggregate: agg.count(), ...options }),
    );

  it.each<[string, object]>([
    ['range', { range: 0.5 }],
    ['rows', { rows: 2 ** 31 }],
    ['onLate', { rows: 1, onLate: ignore }],
    ['checkpoint', { rows: 1, checkpoint }],
    ['aggregate', { rows: 1, aggregate: undefined }],
    ['aggregate', { rows: 1, aggregate: { id: agg.count() } }],
    ['aggregate (agg.topN)', { rows: 1, aggregate: api.agg.topN(2, 'price') }],
  ])('is refused for its %s, in case %#', (option, options) => {
    expect(() => moving(options)).toThrow(refusalOf(`rolling: ${option}`));
  });

  it('has no right watermark', () => {
    expect(Object.keys(moving({ rows: 1 }))).toEqual(['query', 'watermark', 'settings']);
  });
});

describe('the tables’ options', () => {
  const dearest = minutes({ aggregate: api.agg.maxBy('price') });

  it.each<[object, unknown, string]>([
    [{}, dearest, 'fields must be a list of the fields to return'],
    [{ fields: 'id' }, dearest, 'fields must be a list of the fields to return'],
    [{ fields: ['id'] }, minutes(), 'fields is only for results that hold events'],
    [{ right: { table: 'b' } }, minutes(), 'right is only for a join'],
  ])('%j are invalid where they do not fit the operator', (options, operator, message) => {
    expect(() => translate({ table: 't', ...options }, operator)).toThrow(error('INVALID_OPTION', message));
  });

  it.each(['rank', 'window_end', ''])('cannot list a field %j for a window’s best events', (field) => {
    expect(() => translate({ table: 't', fields: [field] }, dearest)).toThrow(
      refusalOf('toFlinkSql: fields'),
    );
  });
});

it('timeUnit puts a computed column before the watermark, and the windows go by that column', () => {
  const { query, watermark } = translate({ table: 't' }, minutes({ timeUnit: 's' }));
  expect(watermark).toMatch(/^`at_rowtime` AS .*`at`.*, WATERMARK FOR `at_rowtime` AS `at_rowtime` - /);
  expect(query).toContain('DESCRIPTOR(`at_rowtime`)');
});

it('operators from another copy of the library give the same SQL', async () => {
  vi.resetModules();
  const other: Record<string, any> = await import('rxjs-event-time');
  expect(other.windowTime).not.toBe(windowTime);

  const sqlWith = ({
    agg,
    numeric,
    windowJoin,
    hop,
    windowTime,
    windowTopN,
    WatermarkScheduler,
  }: Record<string, any>) => {
    const side = { time: 'at', key: 'id', aggregate: agg.last(numeric('price')) };
    return translate(
      { table: 'a', right: { table: 'b' } },
      windowJoin(NEVER, { left: side, right: side, size: '1m', scheduler: new WatermarkScheduler() }),
      hop({
        size: '2h',
        slide: '1h',
        time: windowTime,
        key: 'key',
        aggregate: agg.max((row: any) => row.value.left),
      }),
      windowTopN({ n: 1 }),
    );
  };
  expect(sqlWith(other)).toEqual(sqlWith(api));
});
