// Every number on the page comes from this file. It knows nothing of the DOM or of the simulation.
import { filter, noop, share, Subject, withLatestFrom, type Observable } from 'rxjs';
import {
  agg,
  assignWatermarks,
  cumulate,
  hop,
  liveWindows,
  session,
  tumblingEventTime,
  WatermarkScheduler,
  windowTopN,
  type Ranked,
  type WindowResult,
} from 'rxjs-event-time';
import type { Checkpoint } from 'rxjs-event-time/checkpoint';
import type { Bid } from './bid.js';

export interface PipelineSettings {
  /** How many milliseconds the watermark stays behind the newest bid. More means slower, surer results. */
  outOfOrder: number;
  /** For how many milliseconds after a window has closed a late bid still revises it. */
  allowedLateness: number;
  /** Whose midnight starts "today". */
  timeZone: string;
}

/** What `liveWindows` emits: all the rows of a chart, in window order. */
export type Table<V, K = undefined> = WindowResult<K, V>[];

export type Ranking = WindowResult<undefined, Ranked<string, number>[]>;

export interface Pipeline {
  scheduler: WatermarkScheduler;
  bids$: Observable<Bid>;
  revenue$: Observable<Table<{ total: number; bids: number }>>;
  trailing$: Observable<Table<number>>;
  today$: Observable<Table<{ total: number; bids: number; since: number | undefined }>>;
  sessions$: Observable<Table<number, string>>;
  trailingLeaders$: Observable<Ranking[]>;
  closedLeaders$: Observable<Ranking[]>;
  /** The bids that changed a revenue window after it had closed. */
  revising$: Observable<Bid>;
  /** The bids that came too late even for that. */
  dropped$: Observable<Bid>;
}

/** `source$` must not emit while it is being subscribed, or only the first query would get those bids. */
export function createPipeline(
  source$: Observable<Bid>,
  settings: PipelineSettings,
  checkpoint: Checkpoint,
): Pipeline {
  const { outOfOrder, allowedLateness, timeZone } = settings;

  // One event-time clock for all queries, so that the panels agree on what has closed. Without
  // `idleAfter`, time would stop with the feed and the last windows would stay open.
  const scheduler = new WatermarkScheduler();
  const bids$ = source$.pipe(
    assignWatermarks({
      time: 'time',
      outOfOrder,
      idleAfter: '1s',
      scheduler,
      checkpoint: checkpoint.for('watermarks'),
    }),
    share(),
  );

  // `live` keeps the open windows equal to a count of all the bids so far. Lateness is judged per window,
  // so each query drops different bids; the page reports those of the revenue query alone.
  const whenClosed = { time: 'time', scheduler, allowedLateness, onLate: noop } as const;
  const common = { ...whenClosed, live: '200ms' } as const;
  const tableOptions = { keep: '70s', every: '50ms' } as const;
  const dropped$ = new Subject<Bid>();

  // Back-to-back windows. `emitEmpty` makes a quiet one a zero rather than a hole.
  const revenueResults$ = bids$.pipe(
    tumblingEventTime({
      ...common,
      size: '2s',
      aggregate: { total: agg.sum('price'), bids: agg.count() },
      emitEmpty: true,
      onLate: (bid) => dropped$.next(bid),
      checkpoint: checkpoint.for('revenue'),
    }),
    share(),
  );

  // `liveWindows` puts each early, on-time and late result in its window's row.
  const revenue$ = revenueResults$.pipe(
    liveWindows({ ...tableOptions, checkpoint: checkpoint.for('revenue table') }),
  );

  // A late result is emitted while its bid is being handled, so the latest bid is its cause.
  const revising$ = revenueResults$.pipe(
    filter((result) => result.timing === 'late'),
    withLatestFrom(bids$, (_result, bid) => bid),
  );

  // The last ten seconds, once a second. A bid updates one accumulator, though it is in ten windows.
  const trailing$ = bids$.pipe(
    hop({
      ...common,
      size: '10s',
      slide: '1s',
      aggregate: agg.sum('price'),
      emitEmpty: true,
      checkpoint: checkpoint.for('trailing'),
    }),
    liveWindows({ ...tableOptions, checkpoint: checkpoint.for('trailing table') }),
  );

  // Windows that all start at the zone's midnight and end two seconds apart.
  const today$ = bids$.pipe(
    cumulate({
      ...common,
      size: '1d',
      step: '2s',
      timeZone,
      aggregate: { total: agg.sum('price'), bids: agg.count(), since: agg.min('time') },
      checkpoint: checkpoint.for('today'),
    }),
    liveWindows({ ...tableOptions, checkpoint: checkpoint.for('today table') }),
  );

  // A bid that bridges two sessions merges them, and `liveWindows` removes the rows they had.
  const sessions$ = bids$.pipe(
    session({
      ...common,
      gap: '1.5s',
      key: 'supplier',
      aggregate: agg.count(),
      checkpoint: checkpoint.for('sessions'),
    }),
    liveWindows({ ...tableOptions, checkpoint: checkpoint.for('sessions table') }),
  );

  // The top five of the last ten seconds. With `keys: 'seen'`, a supplier that stops bidding falls to 0.
  const trailingLeaders$ = bids$.pipe(
    hop({
      ...common,
      size: '10s',
      slide: '1s',
      key: 'supplier',
      aggregate: agg.sum('price'),
      emitEmpty: { keys: 'seen' },
      checkpoint: checkpoint.for('trailing sums'),
    }),
    windowTopN({ n: 5, checkpoint: checkpoint.for('trailing ranking') }),
    liveWindows({ ...tableOptions, keep: '1s', checkpoint: checkpoint.for('trailing leaders') }),
  );

  // Without `live`, a window is ranked when it closes, and again when a late bid revises it.
  const closedLeaders$ = bids$.pipe(
    tumblingEventTime({
      ...whenClosed,
      size: '10s',
      key: 'supplier',
      aggregate: agg.sum('price'),
      emitEmpty: { keys: 'seen' },
      checkpoint: checkpoint.for('closed sums'),
    }),
    windowTopN({ n: 5, checkpoint: checkpoint.for('closed ranking') }),
    liveWindows({ ...tableOptions, keep: '10s', checkpoint: checkpoint.for('closed leaders') }),
  );

  const tables = { revenue$, trailing$, today$, sessions$, trailingLeaders$, closedLeaders$ };
  return { ...tables, scheduler, bids$, revising$, dropped$ };
}
