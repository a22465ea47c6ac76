import { of, throwError } from 'rxjs';
import { agg, tumblingEventTime } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, expect, it } from 'vitest';
import { failureOf } from './failure.js';

type Test = Parameters<typeof windowMarbles>[0];

const result = (fields: object) => ({
  window: { start: 0, end: 10 },
  key: undefined,
  timing: 'onTime',
  final: true,
  ...fields,
});

const comparing =
  (actual: unknown, p: unknown): Test =>
  ({ expectWindows }) =>
    expectWindows(of(actual)).toBe('(p|)', { p });

describe("A test runner's matcher", () => {
  const sale = result({
    key: { shop: 'north' },
    value: { mean: 0.1 + 0.05, prices: [1, 2], byTill: new Map([[1, 0.3]]) },
  });

  // prettier-ignore
  it.each<[string, unknown, unknown]>([
    ['a field', { value: { mean: expect.closeTo(0.15) } }, { value: { mean: expect.closeTo(0.25) } }],
    ['an item', { value: { prices: [1, expect.any(Number)] } }, { value: { prices: [1, expect.any(String)] } }],
    ['a key', { key: expect.anything() }, { key: expect.any(String) }],
    ['a field of a key', { key: { shop: expect.stringMatching(/^n/) } }, { key: { shop: expect.stringMatching(/^s/) } }],
    ['an entry of a map', { value: { byTill: new Map([[1, expect.closeTo(0.3)]]) } }, { value: { byTill: new Map([[1, expect.closeTo(1)]]) } }],
    ['a whole result', expect.objectContaining({ final: true }), expect.not.objectContaining({ final: true })],
    ['a bound, beside every other field', { ...sale, window: { start: expect.any(Number) } }, { ...sale, window: expect.any(String) }],
  ])('stands for %s', (_part, right, wrong) => {
    windowMarbles(comparing(sale, right));
    expect(failureOf(comparing(sale, wrong)).name).toBe('AssertionError');
  });

  it('stands for an error', () => {
    const expecting =
      (error: unknown): Test =>
      ({ expectWindows }) =>
        expectWindows(throwError(() => new RangeError('too far'))).toBe('#', {}, error);
    windowMarbles(expecting(expect.any(RangeError)));
    windowMarbles(expecting({ message: expect.stringContaining('far') }));
    expect(failureOf(expecting(expect.any(TypeError))).name).toBe('AssertionError');
  });

  it('serves expectLate and expectObservable too', () => {
    const expecting =
      (late: number, count: number): Test =>
      ({ events, expectObservable, expectLate, onLate }) => {
        const counts = events('ab', { a: 15, b: 2.001 }).pipe(
          tumblingEventTime({ size: 10, time: 'time', aggregate: agg.count(), onLate }),
        );
        expectObservable(counts).toBe('--');
        expectObservable(of(1)).toBe('(n|)', { n: expect.closeTo(count) });
        expectLate('-b', { b: { time: expect.closeTo(late) } });
      };
    windowMarbles(expecting(2, 1));
    expect(failureOf(expecting(3, 1)).message).toMatch(/^expectLate/);
    expect(failureOf(expecting(2, 5)).message).toMatch(/^expectObservable/);
  });

  it('is anything with asymmetricMatch, even with no field of its own', () => {
    class Even {
      asymmetricMatch(actual: unknown) {
        return Number(actual) % 2 === 0;
      }
    }
    windowMarbles(comparing(4, new Even()));
    expect(failureOf(comparing(5, new Even())).message).toContain('expected  p = Matcher');
  });

  it("is given the comparisons that Jasmine's matchers call", () => {
    const holding = (item: unknown) => ({
      asymmetricMatch: (actual: unknown, util: any) =>
        util.contains(actual, item) && !util.equals(actual, item),
    });
    windowMarbles(comparing([{ id: 1 }], holding({ id: 1 })));
    expect(failureOf(comparing([{ id: 1 }], holding({ id: 2 }))).name).toBe('AssertionError');
  });

  it('describes itself in a failure', () => {
    const wrong = {
      key: expect.objectContaining({ shop: 'south' }),
      value: { mean: expect.closeTo(0.25, 3) },
    };
    expect(failureOf(comparing(sale, wrong)).message).toContain(
      'expected  p = {key: ObjectContaining {shop: south}, value: {mean: NumberCloseTo 0.25 (3 digits)}}',
    );
  });
});

describe('A number after ~', () => {
  it.each<[string, unknown[], unknown[]]>([
    ['~0.15', [0.15, 0.1 + 0.05, 0.1500000004], [0.150000001, 0.149999999, -0.15, '0.15', '~0.15', NaN]],
    ['~0.333333333', [1 / 3], [0.333333334]],
    ['~-0.666666667', [-2 / 3], [2 / 3]],
    ['~1234567890', [1234567890.1], [1234567900]],
    ['~1e-12', [1.0000000001e-12], [2e-12, 0]],
    ['~0', [0, 0.1 + 0.2 - 0.3], [1e-9, null, undefined]],
    ['~Infinity', [Infinity], [1e308, -Infinity]],
  ])('%s matches to nine digits', (text, right, wrong) => {
    for (const value of right) windowMarbles(comparing(result({ value }), `[0,10) ${text}`));
    for (const value of wrong)
      expect(failureOf(comparing(result({ value }), `[0,10) ${text}`)).name).toBe('AssertionError');
  });

  it('may be inside a list or an object', () => {
    const value = { mean: 0.1 + 0.05, ends: [0.1 + 0.2] };
    windowMarbles(comparing(result({ value }), '[0,10) {mean: ~0.15, ends: [~0.3]}'));
    expect(failureOf(comparing(result({ value }), '[0,10) {mean: 0.15, ends: [~0.3]}')).name).toBe(
      'AssertionError',
    );
  });

  it('is told apart from a string that looks like it', () => {
    const tilde = result({ value: '~5' });
    windowMarbles(comparing(tilde, "[0,10) '~5'"));
    expect(failureOf(comparing(tilde, '[0,10) ~5')).message).toContain("A = [0,10) '~5' final");
  });
});

describe('The word partial', () => {
  it('is compared where it is stated, and shown in a failure', () => {
    const partial = result({ value: 3, partial: true });
    windowMarbles(comparing(partial, '[0,10) 3'));
    windowMarbles(comparing(partial, '[0,10) 3 final partial'));
    windowMarbles(comparing(result({ value: 3 }), '[0,10) 3 not partial'));
    expect(failureOf(comparing(partial, '[0,10) 3 not partial')).message).toContain('[0,10) 3 final partial');
    expect(failureOf(comparing(result({ value: 3 }), '[0,10) 3 partial')).name).toBe('AssertionError');
  });
});
