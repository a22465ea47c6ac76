import { Subject, type Observable, type OperatorFunction } from 'rxjs';
import { drive } from '../support/drive.js';

export type Operator = OperatorFunction<any, any>;
export type Join = (right$: Observable<any>, options: any) => Operator;

export const KEYED = { left: { time: 'time', key: 'key' }, right: { time: 'time', key: 'key' } };
export const UNKEYED = { left: { time: 'time' }, right: { time: 'time' } };

/** `'a@3'` is `{ key: 'a', time: 3 }`, and a number is `{ time }`. */
export function eventOf(short: unknown) {
  if (typeof short === 'number') return { time: short };
  if (typeof short !== 'string') return short;
  const [key, time] = short.split('@');
  return { key, time: Number(time) };
}

/** `a 8+11 @11`: the key, the times of the left and right events (`-` for none), and the result's time. */
export function pairLabel({ key, time, left, right }: any): string {
  return `${key === undefined ? '' : `${key} `}${left?.time ?? '-'}+${right?.time ?? '-'} @${time}`;
}

/** A live subscription to a join of two subjects, with `behind` after it. */
export function driveJoin(join: Join, options: object, ...behind: Operator[]) {
  const rightSource = new Subject<any>();
  const driven = drive(join(rightSource, options), ...behind);
  const run = Object.assign(driven, {
    rightSource,
    left(...events: unknown[]) {
      for (const event of events) driven.source.next(eventOf(event));
      return run;
    },
    right(...events: unknown[]) {
      for (const event of events) rightSource.next(eventOf(event));
      return run;
    },
    completeBoth() {
      driven.source.complete();
      rightSource.complete();
      return run;
    },
    /** The results since the last call, as labels. */
    pairs() {
      if (driven.error) throw driven.error;
      return driven.results.splice(0).map(pairLabel);
    },
  });
  return run;
}
