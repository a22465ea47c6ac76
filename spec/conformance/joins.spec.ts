import { from, Subject, type Observable } from 'rxjs';
import * as library from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { ON_PANES } from '../support/drive.js';
import { loadScenarios } from './scenario.js';

interface JoinScenario {
  name: string;
  operator: 'intervalJoin' | 'asOfJoin' | 'windowJoin' | 'rolling';
  options: Record<string, any>;
  events: { id: number; side?: 'left' | 'right' }[];
  results: unknown[];
}

const api: Record<string, any> = library;
const scenarios = loadScenarios<JoinScenario>('joins');
const ids = (events: { id: number }[]) => events.map(({ id }) => id).sort((a, b) => a - b);

/** A result as the recordings write it. */
function rowOf({ operator }: JoinScenario, { window, key, value, event, left, right }: any) {
  if (operator === 'rolling') return { id: event.id, ...value, max: value.max ?? null };
  if (operator === 'windowJoin') return { ...window, key, left: ids(value.left), right: ids(value.right) };
  return [left?.id ?? null, right?.id ?? null];
}

function operatorOf({ operator, options }: JoinScenario, right$: Observable<unknown>, extra: object) {
  const onLate = () => expect.unreachable('No recorded event is late');
  if (operator !== 'rolling') {
    const side = { time: 'time', key: 'key' };
    return api[operator](right$, { ...options, left: side, right: side, onLate, ...extra });
  }
  const range = options.range === 'Infinity' ? Infinity : options.range;
  const aggregate = { count: api.agg.count(), sum: api.agg.sum('value'), max: api.agg.max('value') };
  return api.rolling({ ...options, range, time: 'time', aggregate, onLate });
}

function expectRecorded(
  scenario: JoinScenario,
  [left$, right$]: Observable<unknown>[],
  feed = () => {},
  extra = {},
) {
  const rows: unknown[] = [];
  let ending: unknown = 'none';
  left$.pipe(operatorOf(scenario, right$, extra)).subscribe({
    next: (result) => rows.push(rowOf(scenario, result)),
    error: (error) => (ending = error),
    complete: () => (ending = 'complete'),
  });
  feed();
  const inOrder = (list: unknown[]) => list.map((row) => JSON.stringify(row)).sort();
  expect(ending).toBe('complete');
  expect(inOrder(rows)).toEqual(inOrder(scenario.results));
}

function expectRecordedInArrivalOrder(scenario: JoinScenario, extra = {}) {
  const sides = { left: new Subject(), right: new Subject() };
  const feed = () => {
    for (const event of scenario.events) sides[event.side ?? 'left'].next(event);
    sides.left.complete();
    sides.right.complete();
  };
  expectRecorded(scenario, [sides.left, sides.right], feed, extra);
}

describe('results recorded from Flink in joins.ndjson', () => {
  const joins = scenarios.filter(({ operator }) => operator !== 'rolling');

  it('are all here', () => expect(scenarios).toHaveLength(64));

  it.each(scenarios)('$name', (scenario) => expectRecordedInArrivalOrder(scenario));

  it.each(joins.filter(({ operator }) => operator === 'windowJoin'))('$name, on panes', (scenario) =>
    expectRecordedInArrivalOrder(scenario, ON_PANES),
  );

  it.each(joins)('$name, from two synchronous arrays', (scenario) => {
    const eventsOf = (side: string) => from(scenario.events.filter((event) => event.side === side));
    expectRecorded(scenario, [eventsOf('left'), eventsOf('right')]);
  });
});
