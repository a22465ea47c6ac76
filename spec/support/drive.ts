import { Subject, type OperatorFunction } from 'rxjs';
import { EventTimeError, type WindowResult } from 'rxjs-event-time';
import { expect } from 'vitest';

type Operator = OperatorFunction<any, any>;

/** `[0,10)=2`, with the key before it and the timing after it when they say something. */
export function label({ window, key, value, timing }: WindowResult<unknown, unknown>): string {
  const name = key === undefined ? '' : `${typeof key === 'string' ? key : JSON.stringify(key)} `;
  return `${name}[${window.start},${window.end})=${JSON.stringify(value)}${timing === 'onTime' ? '' : ` ${timing}`}`;
}

/** A live subscription to `operators` behind a subject. A number sent stands for `{ time }`. */
export function drive(...operators: Operator[]) {
  const source = new Subject<any>();
  const run = {
    source,
    results: [] as any[],
    error: undefined as any,
    completed: false,
    send(...events: unknown[]) {
      for (const event of events) source.next(typeof event === 'number' ? { time: event } : event);
      return run;
    },
    complete() {
      source.complete();
      return run;
    },
    /** The results since the last call, as labels. */
    take() {
      if (run.error) throw run.error;
      return run.results.splice(0).map(label);
    },
    subscription: undefined as any,
  };
  run.subscription = (source as any).pipe(...operators).subscribe({
    next: (result: unknown) => run.results.push(result),
    error: (error: unknown) => (run.error = error),
    complete: () => (run.completed = true),
  });
  return run;
}

/** All that a finite input gives. */
export function resultsOf(events: unknown[], ...operators: Operator[]): any[] {
  const run = drive(...operators)
    .send(...events)
    .complete();
  if (run.error) throw run.error;
  expect(run.completed).toBe(true);
  return run.results;
}

export function expectError(error: any, code: string, message: RegExp) {
  expect(error).toBeInstanceOf(EventTimeError);
  expect(error.code).toBe(code);
  expect(error.message).toMatch(message);
}

export function thrownBy(action: () => unknown): unknown {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

export const iso = (time: number) => new Date(time).toISOString().replace(':00.000', '');
export const span = ({ window }: WindowResult<unknown, unknown>) => `${iso(window.start)} ${iso(window.end)}`;

/** An evictor that evicts nothing, and so only sends a query to panes. */
export const ON_PANES = { evictor: { before: <E>(events: E) => events } };
export const STORES = [
  { store: 'slices', extra: {} },
  { store: 'panes', extra: ON_PANES },
];
