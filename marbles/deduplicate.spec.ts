import { assignWatermarks, deduplicate } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { figure } from './support/figure.js';

const BY_KEY = { by: 'key', time: 'time', within: 10 } as const;

// prettier-ignore
describe('deduplicate', () => {
  it('passes the first event of a key, drops the next, and cannot judge one that is too old', figure(
    { name: 'deduplicate', caption: "deduplicate({ by: 'key', within: 10 })", outputs: ['first of each'] },
    ({ events, scheduler, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a--b--c--d--e--f--|', {
        a: { key: 'x', time: 1 },
        b: { key: 'y', time: 2 },
        c: { key: 'x', time: 1 },
        d: { key: 'z', time: 12 },
        e: { key: 'x', time: 1 },
        f: { key: 'y', time: 2 },
      });
      const results = source.pipe(
        assignWatermarks({ time: 'time', scheduler }),
        deduplicate({ ...BY_KEY, scheduler, onLate }),
      );
      expectWindows(results).toBe('-a--b-----d--------|');
      expectLate(                 '-------------e------');
    },
  ));

  it('remembers a key at exactly its time plus within, counted from its first event', () => {
    windowMarbles(({ events, watermarks, expectWindows }) => {
      const source = events(       '-a---b---c-|', { a: { key: 'x', time: 1 }, b: { key: 'x', time: 11 }, c: { key: 'x', time: 12 } });
      const scheduler = watermarks('---w---x----', { w: 11, x: 12 });
      const results = source.pipe(deduplicate({ ...BY_KEY, scheduler }));
      expectWindows(results).toBe( '-a-------c-|');
    });
  });

  it.each(['---|', '----', '-a-#'])('passes the ending of %s on', (marbles) => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(marbles, { a: { key: 'x', time: 1 } });
      expectWindows(source.pipe(deduplicate(BY_KEY))).toBe(marbles);
    });
  });
});
