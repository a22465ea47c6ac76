import type { Observable } from 'rxjs';
import type { TestScheduler } from 'rxjs/testing';
import { toEvent, type EventLetters } from './event-letters.js';
import { compare } from './compare.js';
import { expectedOf } from './expected.js';
import type { Letters, RunHelpers, WindowExpectation, WindowMarbleHelpers } from './helpers.js';
import { Inputs } from './inputs.js';
import { hasLetter, misuse, readMarbles, type Recorded } from './marbles.js';
import { record } from './record.js';

type Method = (...args: never[]) => unknown;

/**
 * One test and its helpers. A marble test can pass by mistake: `expectWindows(counts)` without `.toBe(...)`
 * compares nothing. So the helpers note how they are used, and `finish` fails a test that checked nothing.
 */
export class MarbleRun {
  readonly #scheduler: TestScheduler;
  readonly #rxjs: RunHelpers;
  readonly #eventLetters: EventLetters;
  readonly #inputs: Inputs;
  readonly #late: Recorded[] = [];
  /** Comparisons that wait for virtual time to have run. */
  readonly #checks: (() => void)[] = [];
  /** One for each call of an `expect...` helper that has a `toBe`. */
  readonly #expectations: { helper: string; finished: boolean }[] = [];
  readonly #sources: { subscriptions: unknown[] }[] = [];
  #onLateTaken = false;
  #closed = false;

  constructor(scheduler: TestScheduler, rxjs: RunHelpers, eventLetters: EventLetters) {
    this.#scheduler = scheduler;
    this.#rxjs = rxjs;
    this.#eventLetters = eventLetters;
    this.#inputs = new Inputs(eventLetters, rxjs.cold, scheduler);
  }

  get helpers(): WindowMarbleHelpers {
    const rxjs = this.#rxjs;
    const helpers = this.#guarded({
      ...rxjs,
      cold: (...args) => this.#addSource(rxjs.cold(...args)),
      hot: (...args) => this.#addSource(rxjs.hot(...args)),
      flush: () => this.#flush(),
      expectObservable: (...args) => this.#expect('expectObservable', rxjs.expectObservable(...args)),
      expectSubscriptions: (logs) => this.#expect('expectSubscriptions', rxjs.expectSubscriptions(logs)),
      events: (marbles, values, error) =>
        this.#addSource(this.#inputs.events(marbles, values, error)) as never,
      watermarks: (marbles, values) => this.#inputs.watermarks(marbles, values),
      expectWindows: (results, subscription) => this.#expectWindows(results, subscription),
      expectLate: (marbles, values) => this.#expectLate(marbles, values),
    } satisfies Omit<WindowMarbleHelpers, 'onLate' | 'clock'>);

    const onLate = (value: unknown): void => {
      this.#late.push({ frame: this.#scheduler.frame, kind: 'N', value });
    };
    const noteTaken = (): void => {
      this.#onLateTaken = true;
    };
    return {
      ...helpers,
      clock: this.#scheduler,
      get onLate() {
        noteTaken();
        return onLate;
      },
    };
  }

  /** Runs the rest of virtual time, and fails a test that would have passed without checking anything. */
  finish(): void {
    const unfinished = this.#expectations.find(({ finished }) => !finished);
    if (unfinished) misuse(unfinished.helper, 'this expectation is never checked; add .toBe(marbles)');
    this.#flush();
    const ran = this.#late.length > 0 || this.#sources.some(({ subscriptions }) => subscriptions.length);
    if (!ran && !this.#expectations.length)
      misuse(
        'windowMarbles',
        'nothing was subscribed, so this test cannot fail; add expectWindows(results).toBe(marbles)',
      );
  }

  close(): void {
    this.#closed = true;
  }

  #addSource<S extends { subscriptions: unknown[] }>(source: S): S {
    this.#sources.push(source);
    return source;
  }

  #flush(): void {
    this.#rxjs.flush();
    for (const check of this.#checks.splice(0)) check();
  }

  #expectWindows(results: Observable<unknown>, subscription: unknown): WindowExpectation<unknown> {
    const actual = record(results, subscription, this.#scheduler);
    return this.#expect<WindowExpectation<unknown>>('expectWindows', {
      toBe: (diagram, values, error) => {
        const marbles = readMarbles('expectWindows', diagram, '|#');
        this.#checks.push(() => {
          const expected = expectedOf('expectWindows', marbles, this.#eventLetters, values, error);
          compare('expectWindows', actual, expected, this.#eventLetters, this.#inputs.rows);
        });
      },
    });
  }

  #expectLate(diagram: string, values: Letters<unknown> | undefined): void {
    const marbles = readMarbles('expectLate', diagram, '');
    const given = marbles.filter(({ symbol }) => hasLetter('expectLate', values, symbol));
    const events = Object.fromEntries(given.map(({ symbol }) => [symbol, toEvent(values?.[symbol])]));
    this.#checks.push(() => {
      if (!this.#onLateTaken)
        misuse(
          'expectLate',
          "no late event can reach it; take onLate from the helpers and add it to the operator's options",
        );
      const expected = expectedOf('expectLate', marbles, this.#eventLetters, events);
      compare('expectLate', this.#late, expected, this.#eventLetters, this.#inputs.rows);
    });
  }

  #expect<M extends object>(helper: string, matchers: M): M {
    const expectation = { helper, finished: false };
    this.#expectations.push(expectation);
    return this.#guarded(matchers, () => {
      expectation.finished = true;
    });
  }

  /** The same functions, refusing to work once nothing would come of it. */
  #guarded<M extends object>(methods: M, called?: () => void): M {
    const guarded = (Object.entries(methods) as [string, Method][]).map(([name, method]) => [
      name,
      (...args: never[]) => {
        if (this.#closed) misuse(name, 'called after windowMarbles returned; call it inside the callback');
        called?.();
        return method(...args);
      },
    ]);
    return Object.fromEntries(guarded) as M;
  }
}
