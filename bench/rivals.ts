// What one would write without this library, for a keyed tumbling sum of events that are in order.
import {
  defer,
  groupBy,
  map,
  mergeMap,
  Observable,
  reduce,
  Subject,
  tap,
  type OperatorFunction,
} from 'rxjs';
import type { WindowResult } from 'rxjs-event-time';
import type { Event } from './stream.js';

export type Summing = OperatorFunction<Event, WindowResult<string, number>>;

export function handWritten(size: number): Summing {
  return (source) =>
    new Observable((subscriber) => {
      const sums = new Map<string, number>();
      let end = -Infinity;
      const flush = (): void => {
        for (const [key, value] of sums) {
          subscriber.next({ window: { start: end - size, end }, key, value, timing: 'onTime', final: true });
        }
        sums.clear();
      };
      return source.subscribe({
        next({ key, time, value }) {
          if (time >= end) {
            flush();
            end = time - (time % size) + size;
          }
          sums.set(key, (sums.get(key) ?? 0) + value);
        },
        error: (error) => subscriber.error(error),
        complete() {
          flush();
          subscriber.complete();
        },
      });
    });
}

/** Cuts the stream first and groups within each cut, which beats closing each group with a `duration`. */
export function groupByAndReduce(size: number): Summing {
  return (source) =>
    defer(() => {
      const cuts = new Subject<void>();
      let end = -Infinity;
      return source.pipe(
        tap(({ time }) => {
          if (time < end) return;
          cuts.next();
          end = time - (time % size) + size;
        }),
        groupBy(() => end, { duration: () => cuts }),
        mergeMap((events) =>
          events.pipe(
            groupBy((event) => event.key),
            mergeMap((group) =>
              group.pipe(
                reduce((sum, event) => sum + event.value, 0),
                map((value) => ({
                  window: { start: end - size, end },
                  key: group.key,
                  value,
                  timing: 'onTime' as const,
                  final: true,
                })),
              ),
            ),
          ),
        ),
      );
    });
}
