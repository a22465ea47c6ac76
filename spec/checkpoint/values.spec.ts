import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { explain } from '../../lib/checkpoint/data-error.js';
import { decode } from '../../lib/checkpoint/values/decode.js';
import { encode } from '../../lib/checkpoint/values/encode.js';
import { thrownBy } from '../support/drive.js';

/** Through UTF-8, as in a file. */
const throughText = (value: unknown): any =>
  decode(JSON.parse(Buffer.from(JSON.stringify(encode(value))).toString()));

function nested(depth: number): unknown {
  let value: unknown = 1;
  while (depth--) value = [value];
  return value;
}

describe('values in a snapshot', () => {
  it.each([
    ['undefined', [undefined, { absent: undefined }]],
    ['numbers that JSON lacks', [NaN, Infinity, -Infinity, -0, 0, 5e-324, 0.1 + 0.2]],
    ['bigints', [0n, -7n, 2n ** 200n]],
    ['dates', [new Date(0), new Date(-1e12), new Date(NaN)]],
    ['Maps and Sets', [new Map<unknown, unknown>([[{ a: 1 }, new Set([NaN, 'x'])]]), new Map(), new Set()]],
    ['typed arrays', [Uint8Array.of(1, 255), Float32Array.of(0.1, NaN, -0), BigInt64Array.of(-1n)]],
    ['strings that look like marks', ['$', '$$', '$NaN', '$1n', ['$Map', 1], ['$ref', 0], ['$hole']]],
    ['half of a surrogate pair', ['\ud83d', { '\udc00': 1 }]],
    ['arrays that begin with a marked value', [[undefined, 1], [NaN], [1n, 2n]]],
    ['holes', Object.assign(new Array(4), { 1: 'x' })],
  ])('bring back %s as they were', (_kind, value) => {
    expect(throughText(value)).toStrictEqual(value);
  });

  it('bring back any data', () => {
    const data = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withNullPrototype: true,
      stringUnit: fc.constantFrom('$', 'n', '1', 'é'),
    });
    fc.assert(
      fc.property(data, (value) => {
        expect(throughText(value)).toStrictEqual(value);
      }),
      { seed: 17, numRuns: 500 },
    );
  });

  it('keep shared references and cycles', () => {
    const shared = { day: new Date(0), bytes: Uint8Array.of(1) };
    const cycle = new Map<string, unknown>();
    cycle.set('self', cycle);
    const [a, b, day, bytes, map] = throughText([shared, shared, shared.day, shared.bytes, cycle]);
    expect(b).toBe(a);
    expect(day).toBe(a.day);
    expect(bytes).toBe(a.bytes);
    expect(map.get('self')).toBe(map);
  });

  it('keep __proto__ and constructor as data', () => {
    const text = '{"__proto__":{"admin":true},"constructor":{"prototype":{"admin":true}}}';
    const back = throughText(JSON.parse(text));
    expect(JSON.stringify(back)).toBe(text);
    expect(back.admin).toBeUndefined();
    expect(Object.prototype).not.toHaveProperty('admin');
  });

  it('keep an object without a prototype so', () => {
    const back = throughText(Object.assign(Object.create(null), { a: 1 }));
    expect(Object.getPrototypeOf(back)).toBeNull();
    expect(back.a).toBe(1);
  });

  it("may come from another realm, such as a test runner's sandbox", () => {
    const foreign = runInNewContext('[{ a: new Map([[1, new Date(5)]]) }, new Set([2]), Int8Array.of(3)]');
    expect(throughText(foreign)).toStrictEqual([
      { a: new Map([[1, new Date(5)]]) },
      new Set([2]),
      Int8Array.of(3),
    ]);
  });

  class Money {}
  class Registry extends Map {}
  class Path extends Array {}
  it.each([
    [{ order: { price: new Money() } }, 'order.price is an instance of Money'],
    [[1, new Registry()], '[1] is an instance of Registry'],
    [{ 'a b': new Path() }, '["a b"] is an instance of Path'],
    [new Map([['body', Buffer.from('x')]]), 'body is an instance of Buffer'],
    [{ pattern: /x/ }, 'pattern is an instance of RegExp'],
    [{ found: /a/.exec('a') }, 'found.index is a field on an instance of Array'],
    [Object.assign(new Array(2), { sum: 2 }), 'sum is a field on an instance of Array'],
    [Object.assign(new Map([[1, 2]]), { sum: 2 }), 'sum is a field on an instance of Map'],
    [{ send() {} }, 'send is a function'],
    [new Set([Symbol()]), '[0] is a symbol'],
    [{ [Symbol('id')]: 1 }, 'it has a field named by Symbol(id)'],
  ])('are refused, with their path, if they cannot come back (%#)', (value, problem) => {
    expect(explain(thrownBy(() => encode(value)))).toBe(problem);
  });

  it('may nest 500 deep and no more', () => {
    expect(throughText(nested(500))).toEqual(nested(500));
    expect(explain(thrownBy(() => encode(nested(100_000))))).toMatch(/is nested more than 500 deep$/);
  });
});
