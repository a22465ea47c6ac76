import { asyncScheduler, NEVER } from 'rxjs';
import { EventTimeError, tumblingProcessingTime } from 'rxjs-event-time';
import { windowMarbles, type WindowMarbleHelpers } from 'rxjs-event-time/testing';
import { describe, expect, it } from 'vitest';
import { failureOf } from './failure.js';

type Case = [title: string, test: (helpers: WindowMarbleHelpers) => unknown, message: string];

function refuses(_title: string, test: Case[1], message: string): void {
  const error = failureOf(test);
  expect(error).toBeInstanceOf(EventTimeError);
  expect(error.message).toContain(message);
}

describe('A test that could pass without checking anything', () => {
  it.each<Case>([
    [
      'expectWindows has no toBe',
      (h) => h.expectWindows(NEVER),
      'expectWindows: this expectation is never checked',
    ],
    ['expectObservable has no toBe', (h) => h.expectObservable(NEVER), 'expectObservable: this expectation'],
    [
      'expectSubscriptions has no toBe',
      (h) => h.expectSubscriptions([]),
      'expectSubscriptions: this expectation',
    ],
    ['nothing is subscribed', (h) => h.events('-a|'), 'nothing was subscribed'],
    [
      'expectLate stands alone',
      ({ onLate, expectLate }) => [onLate, expectLate('---')],
      'nothing was subscribed',
    ],
    [
      'expectLate has no onLate',
      (h) => [h.expectWindows(NEVER).toBe(''), h.expectLate('---')],
      'take onLate',
    ],
    [
      'an expected object is empty',
      (h) => h.expectWindows(NEVER).toBe('p', { p: {} as never }),
      'at least one field',
    ],
    [
      'it is asynchronous',
      async ({ expectWindows }) => {
        await Promise.resolve();
        expectWindows(NEVER).toBe('|');
      },
      'remove async',
    ],
  ])('fails when %s', refuses);

  it('fails when a helper is called after the test is over', () => {
    let later = (): void => undefined;
    windowMarbles(({ expectWindows, expectLate }) => {
      expectWindows(NEVER).toBe('');
      later = () => expectLate('a');
    });
    expect(later).toThrow('expectLate: called after windowMarbles returned');
  });
});

describe('Bad input', () => {
  const expecting = (p: string) => (h: WindowMarbleHelpers) => h.expectWindows(NEVER).toBe('p', { p });

  it.each<Case>([
    ['a test that is no function', undefined as never, 'windowMarbles: the test must be a function'],
    ['a diagram that is no string', (h) => h.events([1] as never), 'events: the diagram must be a string'],
    ['values that are no object', (h) => h.events('a', 5 as never), 'events: values must be an object'],
    ['an event without a value', (h) => h.events('ab', { a: 1 }), "events: the letter 'b' has no value"],
    ['a time without its spaces', (h) => h.events('a10ms', { a: 1 }), 'put a space on each side'],
    ['an event after the end', (h) => h.events('a|b'), 'goes on after it has ended'],
    ['an open group', (h) => h.events('(ab'), 'must each be closed'],
    ['a nested group', (h) => h.events('((a)b)'), 'cannot nest'],
    ['a subscription point in a source', (h) => h.events('a^b'), "'^' has no meaning"],
    ['a watermark without a value', (h) => h.watermarks('w'), "watermarks: the letter 'w' has no value"],
    ['a watermark that is no timestamp', (h) => h.watermarks('w', { w: 'soon' }), "'w' must be a timestamp"],
    ['an error among watermarks', (h) => h.watermarks('#'), "'#' has no meaning"],
    ['a completion among late events', (h) => h.expectLate('-|'), "'|' has no meaning"],
    ['an operator for an observable', (h) => h.expectWindows((() => 1) as never), 'must be an observable'],
    ['letters in a subscription', (h) => h.expectWindows(NEVER, '-a'), 'a diagram with no letters'],
    ['unsubscribing first', (h) => h.expectWindows(NEVER, '!-^'), "whose '!' follows its '^'"],
    ['an unknown letter', (h) => h.expectWindows(NEVER).toBe('p'), "the letter 'p' is neither"],
    ['a result without a value', expecting('[0,10)'), 'expected a value, found the end'],
    ['a misspelt timing', expecting('[0,10) 2 lat'), 'expected the end, found "lat"'],
    ['a closed interval', expecting('[0,10] 2'), 'A result is written like'],
    ['a bound that is no time', expecting('[0,ten) 2'), 'expected milliseconds or a timestamp, found "ten"'],
    ['an open list', expecting('[0,10) [1, 2'), "expected ',' or ']'"],
    [
      'a stream without end',
      (h) =>
        h.expectWindows(h.events('a').pipe(tumblingProcessingTime({ size: 1, emitEmpty: true }))).toBe(''),
      'no end after 100000 values',
    ],
  ])('is named: %s', refuses);

  it('leaves RxJS on real time', () => {
    failureOf((h) => h.events('(a'));
    expect(Math.abs(asyncScheduler.now() - Date.now())).toBeLessThan(1000);
  });
});
