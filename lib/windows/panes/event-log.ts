// An evictor has to see a window's events, and sessions cannot join accumulators that have no `merge`. In
// both cases a pane keeps a log of its events, and aggregates them each time it fires. With
// `evictors.count(2)` and a sum, the log 5, 1, 3 fires as 4 and goes on as 1, 3.

import type { Fold, MergingFold } from '../../aggregators/aggregator.js';
import { append } from '../../aggregators/collected.js';
import { refuse } from '../../base/errors.js';
import type { Evictor, EvictorContext, TimedEvent } from '../../evictors/evictor.js';

export interface EventLog {
  events: unknown[];
  /** Two numbers for each event: its time, and its turn among all of the subscription's events. */
  stamps: number[];
}

interface Entry extends TimedEvent<unknown> {
  readonly turn: number;
}

function record(log: EventLog, event: unknown, time: number, turn: number): EventLog {
  log.events = append(log.events, event);
  // Pushing onto an empty array would reserve room for 17 numbers.
  if (log.stamps.length) log.stamps.push(time, turn);
  else log.stamps = [time, turn];
  return log;
}

const entriesOf = ({ events, stamps }: EventLog): Entry[] =>
  events.map((event, index) => ({
    event,
    time: stamps[2 * index] as number,
    turn: stamps[2 * index + 1] as number,
  }));

const recordAll = (log: EventLog, entries: readonly Entry[]): EventLog =>
  entries.reduce((into, { event, time, turn }) => record(into, event, time, turn), log);

export interface LoggingFold extends MergingFold<EventLog> {
  /** The turn of the next event. */
  turn: number;
}

/** Stands in for the aggregator until a pane fires. */
export function logging(): LoggingFold {
  const fold: LoggingFold = {
    turn: 0,
    create: () => ({ events: [], stamps: [] }),
    add: (log, event, time) => record(log, event, time, fold.turn++),
    merge: (into, later) => recordAll(into, entriesOf(later)),
    result: (log) => log,
    copies: true,
    heldEvents: (log) => log.events.length,
  };
  return fold;
}

/** Aggregates a log, in arrival order, between the evictor's two passes. Gives the accumulator and what is left. */
export function replay(
  log: EventLog,
  fold: Fold,
  evictor: Evictor | undefined,
  context: EvictorContext,
): [unknown, EventLog] {
  let entries = entriesOf(log).sort((a, b) => a.turn - b.turn);
  const evict = (pass: keyof Evictor): void => {
    if (!evictor?.[pass]) return;
    const kept: unknown =
      pass === 'before' ? evictor.before?.(entries, context) : evictor.after?.(entries, context);
    if (!Array.isArray(kept))
      refuse(`evictor: the answer of ${pass}`, kept, 'the array of events to keep', 'INVALID_VALUE');
    entries = kept as Entry[];
  };
  evict('before');
  const accumulator = entries.reduce((total, { event, time }) => fold.add(total, event, time), fold.create());
  evict('after');
  return [accumulator, evictor ? recordAll({ events: [], stamps: [] }, entries) : log];
}
