import {
  animationFrames,
  ignoreElements,
  map,
  merge,
  tap,
  type Observable,
  type ObservedValueOf,
} from 'rxjs';
import type { Bid } from '../bid.js';
import type { Pipeline, PipelineSettings } from '../pipeline.js';
import { ZoneClock } from './format.js';
import { Trace, type Fate } from './trace.js';

type TableName = 'revenue' | 'trailing' | 'today' | 'sessions' | 'trailingLeaders' | 'closedLeaders';
type Tables = { [Name in TableName]: ObservedValueOf<Pipeline[`${Name}$`]> };

/** How far the page has come in the feed. `scenesOf` keeps it up to date. */
export interface Progress {
  counts: Record<Fate, number>;
  lastArrival: number | undefined;
}

export const noProgress = (): Progress => ({
  counts: { fed: 0, revising: 0, dropped: 0 },
  lastArrival: undefined,
});

/** All that one frame is drawn from. */
export interface Scene extends Tables, Progress {
  now: number;
  watermark: number;
  allowedLateness: number;
  clock: ZoneClock;
  trace: Trace;
  /** The bids fed that were not history. */
  live: number;
}

export type Panel = (scene: Scene) => void;

/** Runs a pipeline and samples it once a frame, since bids may come a thousand times as often. */
export function scenesOf(
  pipeline: Pipeline,
  settings: PipelineSettings,
  progress: Progress,
): Observable<Scene> {
  const tables: Tables = {
    revenue: [],
    trailing: [],
    today: [],
    sessions: [],
    trailingLeaders: [],
    closedLeaders: [],
  };
  const started = Date.now();
  let live = 0;
  const trace = new Trace();
  const clock = new ZoneClock(settings.timeZone);
  const { allowedLateness } = settings;
  const watermark = (): number => pipeline.scheduler.watermark;

  const advance = ({ arrival }: Bid): void => {
    progress.lastArrival = arrival;
    if (arrival >= started) live++;
  };
  const tally = (bids$: Pipeline['bids$'], fate: Fate): Observable<unknown> =>
    bids$.pipe(
      tap((bid) => {
        progress.counts[fate]++;
        trace.note(bid, fate, watermark);
      }),
    );

  const updates$ = merge(
    tally(pipeline.bids$.pipe(tap(advance)), 'fed'),
    tally(pipeline.revising$, 'revising'),
    tally(pipeline.dropped$, 'dropped'),
    pipeline.revenue$.pipe(tap((table) => (tables.revenue = table))),
    pipeline.trailing$.pipe(tap((table) => (tables.trailing = table))),
    pipeline.today$.pipe(tap((table) => (tables.today = table))),
    pipeline.sessions$.pipe(tap((table) => (tables.sessions = table))),
    pipeline.trailingLeaders$.pipe(tap((table) => (tables.trailingLeaders = table))),
    pipeline.closedLeaders$.pipe(tap((table) => (tables.closedLeaders = table))),
  );

  return merge(updates$.pipe(ignoreElements()), animationFrames()).pipe(
    map(() => {
      const now = Date.now();
      trace.extend(now, watermark());
      return { ...tables, ...progress, now, watermark: watermark(), allowedLateness, clock, trace, live };
    }),
  );
}
