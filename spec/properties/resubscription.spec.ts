// Random pipelines are built, subscribed, unsubscribed and subscribed again on one scheduler.
import fc from 'fast-check';
import { concat, defer, from, map, merge, NEVER, share, Subject, takeWhile, type Observable } from 'rxjs';
import { agg, assignWatermarks, tumblingEventTime, WatermarkScheduler } from 'rxjs-event-time';
import { expect, it } from 'vitest';
import { drive } from '../support/drive.js';
import { captureWarnings } from '../support/warnings.js';

const warnings = captureWarnings();

const times = fc.array(fc.nat(60), { minLength: 1, maxLength: 6 });
const sources = fc.record({ kind: fc.constantFrom('array', 'replay', 'live', 'live for a while'), times });
const blueprints = fc.record({
  sources: fc.array(sources, { minLength: 1, maxLength: 3 }),
  shape: fc.constantFrom('merge', 'concat', 'shared inputs', 'a window each'),
  /** What is made anew for each subscription. */
  deferred: fc.constantFrom('nothing', 'nothing', 'the window', 'everything'),
});
type Blueprint = typeof blueprints extends fc.Arbitrary<infer B> ? B : never;

/** Enough for the warning about an input that is not subscribed. */
const LIVE_EVENTS = 210;

class App {
  readonly scheduler = new WatermarkScheduler();
  readonly #ticks = new Subject<number>();

  build({ sources, shape, deferred }: Blueprint): Observable<unknown> {
    const { scheduler } = this;
    const counts = () =>
      tumblingEventTime<any, number>({
        size: 10,
        time: 'time',
        aggregate: agg.count(),
        scheduler,
        onLate() {},
      });
    const makeInputs = () =>
      sources.map((source) => this.#source(source).pipe(assignWatermarks({ time: 'time', scheduler })));
    const combine = (inputs: Observable<any>[]) => {
      if (shape === 'a window each') return merge(...inputs.map((input) => input.pipe(counts())));
      if (shape === 'concat') return concat(...inputs).pipe(counts());
      return merge(...(shape === 'merge' ? inputs : inputs.map((input) => input.pipe(share())))).pipe(
        counts(),
      );
    };
    if (deferred === 'everything') return defer(() => combine(makeInputs()));
    const inputs = makeInputs();
    return deferred === 'the window' ? defer(() => combine(inputs)) : combine(inputs);
  }

  /** Mounts the first pipeline, then the others after so many ticks, and unmounts them all in the end. */
  run(pipelines: Observable<unknown>[], othersAfter: number) {
    const runs = [drive(() => pipelines[0])];
    for (let tick = 0; tick < LIVE_EVENTS; tick++) {
      if (tick === othersAfter) runs.push(...pipelines.slice(1).map((pipeline) => drive(() => pipeline)));
      this.#ticks.next(tick);
    }
    for (const run of runs) run.subscription.unsubscribe();
    return runs.map(({ results, error, completed }) => ({ results, error: error?.code, completed }));
  }

  #source({ kind, times }: Blueprint['sources'][number]): Observable<{ time: number }> {
    const array = from(times.map((time) => ({ time })));
    if (kind === 'array') return array;
    if (kind === 'replay') return concat(array, NEVER);
    const ticks = kind === 'live' ? this.#ticks : this.#ticks.pipe(takeWhile((tick) => tick < 20));
    return ticks.pipe(map((tick) => ({ time: tick - (times[tick % times.length] % 15) })));
  }
}

const visits = fc.record({
  pages: fc.uniqueArray(fc.nat(3), { minLength: 1, maxLength: 2 }),
  othersAfter: fc.nat(2),
  rebuilds: fc.boolean(),
});

it('each run gives what it gives on a fresh scheduler, or a warning', () => {
  let compared = 0;
  fc.assert(
    fc.property(
      fc.array(blueprints, { minLength: 4, maxLength: 4 }),
      fc.array(visits, { minLength: 2, maxLength: 6 }),
      (pages, visits) => {
        const app = new App();
        const built: Observable<unknown>[] = [];
        for (const visit of visits) {
          const fresh = new App();
          const [main, ...others] = visit.pages;
          // A second widget is built as it mounts, so that nothing waits for it the first time either.
          const lazily = (owner: App, cache: Observable<unknown>[], page: number) =>
            defer(() => (cache[page] ??= owner.build(pages[page])));
          const cache: Observable<unknown>[] = [];
          const expected = fresh.run(
            [main, ...others].map((page) => lazily(fresh, cache, page)),
            visit.othersAfter,
          );

          warnings.length = 0;
          if (visit.rebuilds) built[main] = app.build(pages[main]);
          const actual = app.run(
            [main, ...others].map((page) => lazily(app, built, page)),
            visit.othersAfter,
          );
          if (warnings.length > 0) {
            expect(warnings).toEqual([expect.stringContaining('not subscribed')]);
          } else {
            expect(actual).toEqual(expected);
            compared++;
          }
        }
      },
    ),
    { seed: 12, numRuns: 250 },
  );
  expect(compared).toBeGreaterThan(500);
});
