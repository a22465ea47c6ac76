import { debounceTime, timestamp } from 'rxjs';
import { assignWatermarks, orderByEventTime, WatermarkScheduler } from 'rxjs-event-time';
import { windowMarbles } from 'rxjs-event-time/testing';
import { describe, it } from 'vitest';
import { figure } from './support/figure.js';

// prettier-ignore
describe('orderByEventTime', () => {
  it('holds each event until the watermark reaches it, and drops one that is already behind', figure(
    { name: 'order-by-event-time', caption: 'orderByEventTime(), with outOfOrder: 5', outputs: ['in order'] },
    ({ events, scheduler, expectWindows, onLate, expectLate }) => {
      const source = events(      '-a-b-c----d-e-f----|', { a: 8, b: 6, c: 14, d: 11, e: 7, f: 17 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', outOfOrder: 5, scheduler }),
        orderByEventTime({ time: 'time', scheduler, onLate }),
      );
      expectWindows(results).toBe('-----(ba)-----d----(cf|)');
      expectLate(                 '------------e-------');
    },
  ));

  it('emits events of one time in arrival order, and takes one at exactly the watermark', () => {
    windowMarbles(({ events, watermarks, expectWindows, onLate, expectLate }) => {
      const source = events(       '-a-b--------c-d-|', { a: 5, b: 5, c: 5, d: 4 });
      const scheduler = watermarks('-----w-x---------', { w: 4, x: 5 });
      const results = source.pipe(orderByEventTime({ time: 'time', scheduler, onLate }));
      expectWindows(results).toBe( '-------(ab)-c---|');
      expectLate(                  '--------------d--');
    });
  });

  it('lets debounceTime wait on event time', () => {
    windowMarbles(({ events, expectWindows }) => {
      const scheduler = new WatermarkScheduler();
      const source = events(      '-a-b-c-d-|', { a: 3, b: 0, c: 20, d: 30 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', outOfOrder: 10, scheduler }),
        orderByEventTime({ time: 'time', scheduler }),
        debounceTime(5, scheduler),
      );
      expectWindows(results).toBe('-----a---(cd|)');
    });
  });

  it('lets timestamp read each event\'s own time', () => {
    windowMarbles(({ events, expectWindows }) => {
      const scheduler = new WatermarkScheduler();
      const source = events(      '-a-b-|', { a: 7, b: 2 });
      const results = source.pipe(
        assignWatermarks({ time: 'time', outOfOrder: 10, scheduler }),
        orderByEventTime({ time: 'time', scheduler }),
        timestamp(scheduler),
      );
      expectWindows(results).toBe('-----(pq|)', { p: '{value: b, timestamp: 2}', q: '{value: a, timestamp: 7}' });
    });
  });
});
