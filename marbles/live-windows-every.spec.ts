import { agg, liveWindows, tumblingEventTime } from 'rxjs-event-time';
import { it } from 'vitest';
import { figure } from './support/figure.js';

// prettier-ignore
it('liveWindows with every emits the first table at once, and the latest at the end of the period', figure(
  { name: 'live-windows-every', caption: 'counts (size: 10), then liveWindows({ keep: 20, every: 8 })' },
  ({ events, expectWindows }) => {
    const source = events(     '-a-b-c-d----------|', { a: 1, b: 12, c: 23, d: 34 });
    const tables = source.pipe(
      tumblingEventTime({ size: 10, time: 'time', aggregate: agg.count() }),
      liveWindows({ keep: 20, every: 8 }),
    );
    expectWindows(tables).toBe('---p-------q------(r|)', {
      p: ['[0,10) 1'],
      q: ['[10,20) 1', '[20,30) 1'],
      r: ['[20,30) 1', '[30,40) 1'],
    });
  },
));
