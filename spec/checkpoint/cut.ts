// The promise of a checkpoint as a property: cut a run between any two steps, save, go on from the text
// alone, and the results are those of the run that was never cut.
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { Subject, type Observable } from 'rxjs';
import { expect } from 'vitest';
import { Checkpoint } from '../../lib/checkpoint/index.js';
import { ManualClock } from '../support/manual-clock.js';

/** What a pipeline is built from. Every process has its own. */
export interface Process {
  source: Observable<any>;
  /** For a join's right side, or a scheduler's second input. */
  other: Observable<any>;
  clock: ManualClock;
  checkpoint: Checkpoint;
}

/** Must make everything anew, a scheduler too. */
export type Pipeline = (process: Process) => Observable<unknown>;

/** An event for `source`, an event for `other`, or milliseconds for the clock to move on. */
export type Step = { event: unknown } | { other: unknown } | { wait: number };

export interface CutOptions {
  /** Leaves out what is emitted on subscribing: the table of a restored `liveWindows`. */
  skipRestored?: boolean;
}

/** Subscribes to a pipeline that starts from `snapshot`, with the clock at `now`. */
export function startProcess(pipeline: Pipeline, snapshot?: string, now = 0, Class = Checkpoint) {
  const source = new Subject<unknown>();
  const other = new Subject<unknown>();
  const clock = new ManualClock(now);
  const checkpoint = new Class(snapshot);
  const results: any[] = [];
  const errors: unknown[] = [];
  const subscription = pipeline({ source, other, clock, checkpoint }).subscribe({
    next: (result) => results.push(result),
    error: (error) => errors.push(error),
  });
  /** The results since the last call. Throws the stream's error, if it has one. */
  const take = () => {
    if (errors.length) throw errors[0];
    return results.splice(0);
  };
  return {
    checkpoint,
    clock,
    subscription,
    take,
    play(...steps: Step[]) {
      for (const step of steps) {
        if ('wait' in step) clock.advanceTo(clock.time + step.wait);
        else if ('other' in step) other.next(step.other);
        else source.next(step.event);
      }
      return take();
    },
    complete() {
      source.complete();
      other.complete();
      return take();
    },
  };
}

/** The results of each step and of the completion. Before each step in `cuts` it saves, and may restart. */
function resultsByStep(
  pipeline: Pipeline,
  steps: Step[],
  cuts: number[],
  restarts: boolean,
  { skipRestored }: CutOptions,
) {
  let process = startProcess(pipeline);
  const cutAt = (index: number) => {
    if (!cuts.includes(index)) return;
    const snapshot = process.checkpoint.save(index);
    if (!restarts) return;
    process.subscription.unsubscribe();
    expect(process.clock.timers).toEqual([]);
    process = startProcess(pipeline, snapshot, process.clock.time);
    if (skipRestored) process.take();
  };
  const results = steps.map((step, index) => {
    cutAt(index);
    return process.play(step);
  });
  cutAt(steps.length);
  return [...results, process.complete()];
}

/** Each result comes in the same step and order, whether the run is cut, only saved, or left alone. */
export function expectSameWhenCut(
  pipeline: Pipeline,
  steps: Step[],
  cuts: number[],
  options: CutOptions = {},
) {
  const uncut = resultsByStep(pipeline, steps, [], false, options);
  for (const restarts of [true, false]) {
    const cut = resultsByStep(pipeline, steps, cuts, restarts, options);
    // Node's comparison is many times faster, and vitest's explains a difference.
    if (isDeepStrictEqual(cut, uncut)) continue;
    expect(cut, restarts ? 'cut and restored' : 'only saved').toStrictEqual(uncut);
  }
  return uncut.flat();
}

/** Holds a pipeline to the promise for random steps and cuts. It fails if no run had a result to compare. */
export function assertSurvivesCuts(
  pipeline: Pipeline,
  steps: fc.Arbitrary<Step[]> = randomSteps(),
  { numRuns = 25, seed = 17, ...options }: CutOptions & { numRuns?: number; seed?: number } = {},
) {
  let results = 0;
  fc.assert(
    fc.property(steps, fc.array(fc.nat(), { minLength: 1, maxLength: 5 }), (steps, places) => {
      const cuts = places.map((place) => place % (steps.length + 1));
      results += expectSameWhenCut(pipeline, steps, cuts, options).length;
    }),
    { seed, numRuns },
  );
  expect(results).toBeGreaterThan(0);
}

/**
 * Events `{ id, time, key, value }` whose time moves on by 0 to 6, now and then by 40, and lags by up to 12.
 * Values are whole, so that the order of additions does not matter.
 */
export function randomSteps({ waits = false, twoSources = false } = {}): fc.Arbitrary<Step[]> {
  const move = fc.record({
    ahead: fc.oneof({ arbitrary: fc.nat(6), weight: 15 }, { arbitrary: fc.constant(40), weight: 1 }),
    lag: fc.oneof(fc.constant(0), fc.nat(12)),
    key: fc.constantFrom('a', 'b', 'c'),
    value: fc.integer({ min: -3, max: 9 }),
    wait: waits ? fc.oneof(fc.constant(0), fc.nat(12)) : fc.constant(0),
    isOther: twoSources ? fc.boolean() : fc.constant(false),
  });
  return fc.array(move, { maxLength: 40, size: 'max' }).map((moves) => {
    let newest = 0;
    return moves.flatMap(({ ahead, lag, key, value, wait, isOther }, id): Step[] => {
      newest += ahead;
      const event = { id, time: newest - lag, key, value };
      const step = isOther ? { other: event } : { event };
      return wait ? [step, { wait }] : [step];
    });
  });
}
