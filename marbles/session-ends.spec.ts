import { agg, assignWatermarks, session } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { figure } from './support/figure.js';

// prettier-ignore
describe('A session with maxLength', () => {
  it('is cut at that length, and an event at the cut begins the next', figure(
    { name: 'session-max-length', caption: 'session({ gap: 5, maxLength: 10 })' },
    ({ events, scheduler, expectWindows }) => {
      const source = events(      '-a--b--c--d--e--f--|', { a: 1, b: 5, c: 8, d: 11, e: 14, f: 25 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', scheduler }),
        session({ gap: 5, maxLength: 10, time: 'time', scheduler }),
      );
      expectWindows(results).toBe('----------p-----q--(r|)', {
        p: '[1,11) [a, b, c]',
        q: '[11,19) [d, e]',
        r: '[25,30) [f]',
      });
    },
  ));

  it('counts its length from its earliest event, whenever that arrives', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: 3, b: 11, c: 0 });
      const results = source.pipe(session({ gap: 9, maxLength: 10, time: 'time', watermark: { outOfOrder: 20 } }));
      expectWindows(results).toBe('-------(pq|)', { p: '[0,10) [c, a]', q: '[11,20) [b]' });
    });
  });

  it('finds an event behind the watermark late, even inside an open session', () => {
    windowMarbles(({ events, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b-c-d-|', { a: 0, b: 4, c: 3, d: 4 });
      const results = source.pipe(session({ gap: 5, maxLength: 100, time: 'time', onLate }));
      expectWindows(results).toBe('---------(p|)', { p: '[0,9) [a, b, d]' });
      expectLate(                 '-----c----');
    });
  });
});

// prettier-ignore
describe('A session with endWhen', () => {
  it('ends a millisecond after an event that it accepts', figure(
    { name: 'session-end-when', caption: 'session({ gap: 10, endWhen }), where c is a logout' },
    ({ events, scheduler, expectWindows }) => {
      const source = events(      '-a--b--c--d--e--|', {
        a: { time: 1, out: false },
        b: { time: 4, out: false },
        c: { time: 7, out: true },
        d: { time: 10, out: false },
        e: { time: 13, out: false },
      });
      const results = source.pipe(
        assignWatermarks({ time: 'time', scheduler }),
        session({ gap: 10, endWhen: (event) => event.out, time: 'time', scheduler }),
      );
      expectWindows(results).toBe('----------p-----(q|)', { p: '[1,8) [a, b, c]', q: '[10,23) [d, e]' });
    },
  ));

  it('gives [1,6) and [8,38) for a login at 1, a logout at 5 and a login at 8', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: { time: 1, is: 'in' }, b: { time: 5, is: 'out' }, c: { time: 8, is: 'in' } });
      const results = source.pipe(
        session({ gap: 30, endWhen: (event) => event.is === 'out', time: 'time', aggregate: agg.count() }),
      );
      expectWindows(results).toBe('-----p-(q|)', { p: '[1,6) 2', q: '[8,38) 1' });
    });
  });

  it('still takes an event of the same millisecond as its last, so that sessions never overlap', () => {
    windowMarbles(({ events, expectWindows }) => {
      const source = events(      '-a-b-c-|', { a: { time: 5, out: true }, b: { time: 5, out: false }, c: { time: 6, out: false } });
      const results = source.pipe(session({ gap: 30, endWhen: (event) => event.out, time: 'time' }));
      expectWindows(results).toBe('-----p-(q|)', { p: '[5,6) [a, b]', q: '[6,36) [c]' });
    });
  });
});
