import {
  cumulateProcessingTime,
  hopProcessingTime,
  sessionProcessingTime,
  tumblingProcessingTime,
} from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { it } from 'vitest';
import { inSlicesAndPanes } from './support/stores.js';

// prettier-ignore
inSlicesAndPanes('A processing-time window', (store) => {
  it('tumbles on the clock, whatever time its events carry', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-------bc----|', { a: 500, b: -7, c: 3 });
      const results = source.pipe(tumblingProcessingTime({ size: 10, ...store }));
      expectWindows(results).toBe('----------p----(q|)', { p: '[0,10) [a, b] final', q: '[10,20) [c] final' });
    });
  });

  it('closes with no event to prompt it', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '200ms a');
      const results = source.pipe(tumblingProcessingTime({ size: '1m', ...store }));
      expectWindows(results).toBe('1m p', { p: '[0,60000) [a]' });
    });
  });

  it('hops on the clock', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '------a----b----------|');
      const results = source.pipe(hopProcessingTime({ size: 10, slide: 5, ...store }));
      expectWindows(results).toBe('----------p----q----r-|', {
        p: '[0,10) [a]',
        q: '[5,15) [a, b]',
        r: '[10,20) [b]',
      });
    });
  });

  it('cumulates on the clock', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a----b----------|');
      const results = source.pipe(cumulateProcessingTime({ size: 15, step: 5, ...store }));
      expectWindows(results).toBe('-----p----q----r-|', { p: '[0,5) [a]', q: '[0,10) [a, b]', r: '[0,15) [a, b]' });
    });
  });

  it('ends a session after a gap of silence', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a---b-------c-|');
      const results = source.pipe(sessionProcessingTime({ gap: 5, ...store }));
      expectWindows(results).toBe('----------p----(q|)', { p: '[1,10) [a, b]', q: '[13,18) [c]' });
    });
  });

  it('goes on through silence with emitEmpty, until it is unsubscribed', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(                    '-a----------------');
      const subscription =                      '^----------------!';
      const results = source.pipe(tumblingProcessingTime({ size: 5, emitEmpty: true, ...store }));
      expectWindows(results, subscription).toBe('-----p----q----r--', {
        p: '[0,5) [a]',
        q: '[5,10) []',
        r: '[10,15) []',
      });
    });
  });

  it('starts at the first event when its stagger is natural', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '---a------b----|');
      const results = source.pipe(tumblingProcessingTime({ size: 10, stagger: 'natural', ...store }));
      expectWindows(results).toBe('-------------p-|', { p: '[3,13) [a, b]' });
    });
  });
});
