import { Subject, type Observable, type OperatorFunction } from 'rxjs';
import type { Event } from './stream.js';

export type Join = (right$: Observable<Event>) => OperatorFunction<Event, unknown>;

export const side = { time: 'time', key: 'key' } as const;
export const sides = { left: side, right: side };

/** Subscribes to a join, and gives the means to feed it. */
export function start(join: Join): { left: Subject<Event>; right: Subject<Event>; results: () => number } {
  const left = new Subject<Event>();
  const right = new Subject<Event>();
  let results = 0;
  left.pipe(join(right)).subscribe(() => results++);
  return { left, right, results: () => results };
}
