import fc from 'fast-check';
import { of, throwError } from 'rxjs';
import { EventTimeError } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, expect, it } from 'vitest';
import { failureOf } from './failure.js';

const window = { start: 0, end: 10 };
const result = (fields: object = {}) => ({
  window,
  key: undefined,
  value: 2,
  timing: 'onTime',
  final: true,
  ...fields,
});
const ranking = result({
  value: [result({ rank: 1, key: 'A', value: 9 }), result({ rank: 2, key: 'B', value: 7 })],
});
const merged = result({
  timing: 'late',
  final: false,
  replaces: [
    { start: 0, end: 4 },
    { start: 6, end: 10 },
  ],
});
const day = result({ window: { start: Date.UTC(2025, 0, 1), end: Date.UTC(2025, 0, 2) } });

const comparing =
  (actual: unknown, p: unknown): Parameters<typeof windowMarbles>[0] =>
  ({ expectWindows }) =>
    expectWindows(of(actual)).toBe('(p|)', { p });

/** What is emitted, expectations that it meets, and near misses that it does not. */
type Case = [title: string, actual: unknown, right: unknown[], wrong: unknown[]];

function check(_title: string, actual: unknown, right: unknown[], wrong: unknown[]): void {
  for (const expected of right) windowMarbles(comparing(actual, expected));
  for (const expected of wrong) expect(failureOf(comparing(actual, expected)).name).toBe('AssertionError');
}

describe('An expectation in text', () => {
  // prettier-ignore
  it.each<Case>([
    ['the window, the value and the timing', result(),
      ['[0,10) 2', ' [ 0 , 10 )  2.0 ', '[0,10) 2 onTime'],
      ['[1,10) 2', '[0,11) 2', '[0,10) 3', "[0,10) '2'", '[0,10) 2n', '[0,10) 2 late', '[0,10) 2 early', '[0,10) k: 2', '2']],
    ['a timing that is left out as on time', result({ timing: 'early' }), ['[0,10) 2 early'], ['[0,10) 2']],
    ['final where it is stated', result(), ['[0,10) 2 final'], ['[0,10) 2 not final']],
    ['replaces where it is stated', merged,
      ['[0,10) 2 late', '[0,10) 2 late replaces [0,4) [6,10) not final'],
      ['[0,10) 2 late replaces [0,4)', '[0,10) 2 late replaces [6,10) [0,4)', '[0,10) 2 late final']],
    ['a key', result({ key: 'north' }), ['[0,10) north: 2', '[0,10) "north":2'], ['[0,10) 2', '[0,10) south: 2']],
    ['the type of a key', result({ key: '1' }), ["[0,10) '1': 2"], ['[0,10) 1: 2']],
    ['a null key', result({ key: null }), ['[0,10) null: 2'], ['[0,10) 2', "[0,10) 'null': 2"]],
    ['a key of fields', result({ key: { shop: 'a b', till: 1 } }),
      ["[0,10) {till: 1, shop: 'a b'}: 2"], ['[0,10) {till: 1}: 2', '[0,10) {}: 2']],
    ['every field of an object, in any order', result({ value: { total: 5, least: undefined } }),
      ['[0,10) {least: undefined, total: 5}', '[0,10) {"total":5,"least":undefined}'],
      ['[0,10) {total: 5}', '[0,10) {total: 5, most: undefined}', '[0,10) {total: 5, total: 5}']],
    ['an array in order', result({ value: [1, [2]] }), ['[0,10) [1, [2]]'], ['[0,10) [[2], 1]', '[0,10) [1]', '[0,10) [1, 2]']],
    ['an empty array', result({ value: [] }), ['[0,10) []'], ['[0,10) {}']],
    ['a value that is a keyword', result({ value: 'late' }), ['[0,10) late'], ['[0,10) late late']],
    ['a ranking', ranking, ['[0,10) [#1 A: 9, #2 B: 7]'],
      ['[0,10) [#1 A: 9, #1 B: 7]', '[0,10) [#1 A: 9]', '[0,10) [#1 B: 9, #2 A: 7]', '[0,10) [#1 A: 9, #2 B: 8]']],
    ['bounds that are timestamps', day, ['[2025-01-01,2025-01-02T01:00+01:00) 2'], ['[2025-01-01,2025-01-03) 2']],
    ['a table', [result(), merged], ['[[0,10) 2, [0,10) 2 late]', ['[0,10) 2', { final: false }]], [['[0,10) 2'], '[0,10) 2']],
  ])('compares %s', check);

  it('takes a bare letter for an event, and a quoted one for a string', () => {
    const test =
      (p: string): Parameters<typeof windowMarbles>[0] =>
      ({ events, expectWindows }) =>
        expectWindows(events('a', { a: 1, b: 1 })).toBe('p', { p });
    windowMarbles(test('a'));
    windowMarbles(test('{time: 1}'));
    for (const wrong of ["'a'", 'b']) expect(failureOf(test(wrong)).name).toBe('AssertionError');
  });

  it('may be copied from the failure that showed it', () => {
    const data = fc.anything({ withBigInt: true, maxDepth: 2 });
    const bound = fc.oneof(
      fc.double({ noNaN: true, min: -1e14, max: 1e14 }),
      fc.integer({ min: -1e14, max: 1e14 }),
    );
    fc.assert(
      fc.property(data, data, bound, (key, value, start) => {
        const actual = result({ key, value, window: { start, end: Infinity } });
        const shown = /actual +A = (.*)/.exec(failureOf(comparing(actual, '[0,0) 0')).message)?.[1];
        windowMarbles(comparing(actual, shown));
      }),
      { numRuns: 300 },
    );
  });
});

describe('An expectation as an object', () => {
  const loop = (): object => {
    const node = { next: {} };
    return new Set([(node.next = node)]);
  };
  // prettier-ignore
  it.each<Case>([
    ['only the fields that it lists', result({ value: { total: 5, bids: 2 } }),
      [{ final: true }, { window: { end: 10 } }, { value: { total: 5 } }, { replaces: undefined }],
      [{ final: false }, { window: { end: 9 } }, { value: { total: 2 } }, { finl: true }, { value: {} }, { value: undefined }]],
    ['a key whole', result({ key: { shop: 'x', item: 'y' } }),
      [{ key: { item: 'y', shop: 'x' } }], [{ key: { shop: 'x' } }, { key: {} }]],
    ['every row of a ranking', ranking,
      [{ value: [{ key: 'A' }, { rank: 2 }] }, { value: ['#1 A: 9', '#2 B: 7'] }], [{ value: [{ key: 'A' }] }]],
    ['dates', result({ value: new Date(1) }), [{ value: new Date(1) }], [{ value: new Date(2) }, { value: 1 }]],
    ['maps and sets, in any order', result({ value: new Map([['a', new Set([1, 2])], ['b', new Set()]]) }),
      [{ value: new Map([['b', new Set()], ['a', new Set([2, 1])]]) }],
      [{ value: new Map([['a', new Set([1, 2])]]) }, { value: new Map([['a', new Set([1, 3])], ['b', new Set()]]) }]],
    ['typed arrays', result({ value: Uint8Array.of(1) }), [{ value: Uint8Array.of(1) }], [{ value: Uint8Array.of(2) }]],
    ['objects with hidden state', result({ value: /a/ }), [{ value: /a/ }], [{ value: /b/ }]],
    ['objects that show nothing by identity', result({ value: new WeakMap() }), [], [{ value: new WeakMap() }]],
    ['circular data', result({ value: loop() }), [{ value: loop() }], [{ value: new Set([{ next: {} }]) }]],
    ['NaN', result({ value: NaN }), [{ value: NaN }], [{ value: 0 }]],
  ])('compares %s', check);
});

describe('An expected error', () => {
  const thrown = new EventTimeError('INVALID_VALUE', 'no');
  const expecting =
    (error?: unknown): Parameters<typeof windowMarbles>[0] =>
    ({ expectWindows }) =>
      expectWindows(throwError(() => thrown)).toBe('#', {}, error);

  it('is an equal error, or some of its fields', () => {
    for (const error of [
      thrown,
      new EventTimeError('INVALID_VALUE', 'no'),
      { code: 'INVALID_VALUE' },
      { message: 'no' },
    ])
      expect(() => windowMarbles(expecting(error))).not.toThrow();
  });

  it('is not just any error', () => {
    for (const error of [
      undefined,
      {},
      new Error('no'),
      new EventTimeError('INVALID_VALUE', 'yes'),
      { code: 'X' },
    ])
      expect(failureOf(expecting(error)).message).toContain(
        'actual    # = EventTimeError: no (INVALID_VALUE)',
      );
  });
});
