import {
  animationFrames,
  ignoreElements,
  map,
  merge,
  tap,
  type Observable,
  type ObservedValueOf,
} from 'rxjs';
import type { Pipeline, PipelineSettings } from '../pipeline.js';
import { ZoneClock } from './format.js';
import { Trace, type Fate } from './trace.js';

type TableName = 'revenue' | 'trailing' | 'today' | 'sessions' | 'leaders';
type Tables = { [Name in TableName]: ObservedValueOf<Pipeline[`${Name}$`]> };

/** All that one frame is drawn from. */
export interface Scene extends Tables {
  now: number;
  watermark: number;
  allowedLateness: number;
  clock: ZoneClock;
  trace: Trace;
  /** Since the pipeline started. */
  counts: Record<Fate, number>;
  /** The bids fed that were not part of a replay. */
  live: number;
}

export type Panel = (scene: Scene) => void;

/** Runs a pipeline and samples it once a frame: tables may change thousands of times in between. */
export function scenesOf(pipeline: Pipeline, settings: PipelineSettings): Observable<Scene> {
  const tables: Tables = { revenue: [], trailing: [], today: [], sessions: [], leaders: [] };
  const counts = { fed: 0, revising: 0, dropped: 0 };
  const started = Date.now();
  let live = 0;
  const trace = new Trace();
  const clock = new ZoneClock(settings.timeZone);
  const { allowedLateness } = settings;
  const watermark = (): number => pipeline.scheduler.watermark;

  const tally = (bids$: Pipeline['bids$'], fate: Fate): Observable<unknown> =>
    bids$.pipe(
      tap((bid) => {
        counts[fate]++;
        if (fate === 'fed' && bid.arrival >= started) live++;
        trace.note(bid, fate, watermark);
      }),
    );

  const updates$ = merge(
    tally(pipeline.bids$, 'fed'),
    tally(pipeline.revising$, 'revising'),
    tally(pipeline.dropped$, 'dropped'),
    pipeline.revenue$.pipe(tap((table) => (tables.revenue = table))),
    pipeline.trailing$.pipe(tap((table) => (tables.trailing = table))),
    pipeline.today$.pipe(tap((table) => (tables.today = table))),
    pipeline.sessions$.pipe(tap((table) => (tables.sessions = table))),
    pipeline.leaders$.pipe(tap((table) => (tables.leaders = table))),
  );

  return merge(updates$.pipe(ignoreElements()), animationFrames()).pipe(
    map(() => {
      const now = Date.now();
      trace.extend(now, watermark());
      return { ...tables, now, watermark: watermark(), allowedLateness, clock, trace, counts, live };
    }),
  );
}
