import { countWindow } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { figure } from './support/figure.js';

// prettier-ignore
describe('countWindow', () => {
  it('emits at each slide of events, over the last size of them, and the remainder on completion', figure(
    { name: 'count-window', caption: 'countWindow({ size: 3, slide: 2 })' },
    ({ events, expectWindows }) => {
      const source = events(      '-a--b--c--d--e--|', { a: 1, b: 2, c: 3, d: 4, e: 5 });
      const results = source.pipe(countWindow({ size: 3, slide: 2 }));
      expectWindows(results).toBe('----p-----q-----(r|)', {
        p: { value: ['a', 'b'] },
        q: { value: ['b', 'c', 'd'] },
        r: { value: ['c', 'd', 'e'], final: true },
      });
    },
  ));

  it('makes batches without a slide, and has no remainder when they come out even', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-d-|');
      const results = source.pipe(countWindow({ size: 2 }));
      expectWindows(results).toBe('---p---q-|', { p: { value: ['a', 'b'] }, q: { value: ['c', 'd'] } });
    });
  });

  it('skips events when the slide exceeds the size', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-d-e-f-|');
      const results = source.pipe(countWindow({ size: 2, slide: 3 }));
      expectWindows(results).toBe('-----p-----q-|', { p: { value: ['b', 'c'] }, q: { value: ['e', 'f'] } });
    });
  });

  it('counts each key apart', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: { shop: 'north' }, b: { shop: 'south' }, c: { shop: 'north' } });
      const results = source.pipe(countWindow({ size: 2, key: 'shop' }));
      expectWindows(results).toBe('-----p-(q|)', {
        p: { key: 'north', value: ['a', 'c'] },
        q: { key: 'south', value: ['b'] },
      });
    });
  });
});
