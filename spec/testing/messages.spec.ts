import { range } from 'rxjs';
import { tumblingEventTime } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { failureOf } from './failure.js';

const linesOf = (test: Parameters<typeof failureOf>[0]): string[] =>
  failureOf(test).message.trimEnd().split('\n');

describe('A failure', () => {
  it('shows the inputs and both diagrams aligned, marks the first difference, and explains the letters', () => {
    const lines = linesOf(({ events, watermarks, expectWindows }) => {
      const source = events('-a-b---c-|', { a: 2, b: 7, c: 4 });
      const scheduler = watermarks('-----w', { w: 10 });
      const results = source.pipe(
        tumblingEventTime({ size: 10, time: 'time', allowedLateness: 5, scheduler }),
      );
      expectWindows(results).toBe('-----p-q-|', { p: '[0,10) [a, b]', q: { value: ['a', 'b', 'c'] } });
    });
    expect(lines).toEqual([
      'expectWindows: the diagrams differ at frame 7.',
      '',
      '  events      -a-b---c-|',
      '  watermarks  -----w----',
      '  expected    -----p-q-|',
      '  actual      -----p-A-|',
      '                     ^',
      '  expected  p = [0,10) [a, b]',
      '  expected  q = {value: [a, b, c]}',
      '  actual    A = [0,10) [a, c, b] late not final',
    ]);
  });

  it('stays aligned across long silences, and groups with no room', () => {
    const lines = linesOf(({ events, expectWindows }) => {
      const results = events('1s ab', { a: 1, b: 2 });
      expectWindows(results).toBe('1s (ab)-a');
    });
    expect(lines.slice(2)).toEqual([
      '  events     1000ms a   b----',
      '  expected   1000ms (ab)----a',
      '  actual     1000ms a   b----',
      '                    ^',
    ]);
  });

  it('shows only the start of a long stream', () => {
    const lines = linesOf(({ expectWindows }) => expectWindows(range(0, 999)).toBe(''));
    expect(lines.at(-1)).toBe('  and 960 more');
  });

  it('of expectObservable has diagrams too, and wants values exactly', () => {
    const lines = linesOf(({ cold, expectObservable }) => {
      expectObservable(cold('-x|', { x: { n: 1, m: 2 } })).toBe('-x|', { x: { n: 1 } });
    });
    expect(lines).toEqual([
      'expectObservable: the diagrams differ at frame 1.',
      '',
      '  expected  -a|',
      '  actual    -A|',
      '             ^',
      '  expected  a = {n: 1}',
      '  actual    A = {n: 1, m: 2}',
    ]);
  });

  it('of expectSubscriptions has diagrams too', () => {
    const lines = linesOf(({ events, expectWindows, expectSubscriptions }) => {
      const source = events('---|');
      expectWindows(source).toBe('---|');
      expectSubscriptions(source.subscriptions).toBe('^-!');
    });
    expect(lines).toEqual([
      'expectSubscriptions: the diagrams differ.',
      '',
      '  expected  ^-!-',
      '  actual    ^--!',
    ]);
  });
});
