import { concatMap, mergeMap, of } from 'rxjs';
import { agg, tumblingEventTime, windowTime, windowTopN } from 'rxjs-event-time';

export const sums = (more?: object) =>
  tumblingEventTime<any, number, any, any>({
    size: 10,
    time: 'time',
    key: 'key',
    aggregate: agg.sum('score'),
    ...more,
  });

export const outerSum = (more?: object) =>
  sums({ size: 20, time: windowTime, key: undefined, aggregate: agg.sum<any>('value'), ...more });

export const topN = (more?: object) => windowTopN<any, any, any, any>({ n: 3, ...more });

export const scored = (time: number, scores: object) =>
  Object.entries(scores).map(([key, score]) => ({ time, key, score }));

/** `[0,10) a b late` */
export const ranking = ({ window, value, timing }: any) =>
  [
    `[${window.start},${window.end})`,
    ...value.map((row: any) => row.key),
    ...(timing === 'onTime' ? [] : [timing]),
  ].join(' ');

/** A look-up that answers at once, except for the rows that miss its cache. */
export const lookUp = (
  misses: (row: any) => boolean,
  flatten: typeof concatMap | typeof mergeMap = concatMap,
) => flatten((row: any) => (misses(row) ? Promise.resolve(row) : of(row)));

export const promisesSettled = () => new Promise((resolve) => setImmediate(resolve));

export const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
