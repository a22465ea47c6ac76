// What an event of one hot key costs in a join that holds few events, and in one that holds many.
import { strictEqual } from 'node:assert';
import { asOfJoin, intervalJoin, windowJoin } from 'rxjs-event-time';
import { sides, start, type Join } from './join-feed.js';
import { quantile } from './measure.js';
import { figure, printTable } from './report.js';
import { ORIGIN, type Event } from './stream.js';

const FEW = 1000;
const MANY = 100_000;

/** The events that each side gets in a turn: enough to replace all that a join holds, or to close its window. */
const TURN = MANY / 2;
/** These fill the join and warm the code, and are not timed. */
const FIRST_TURNS = 4;
const TIMED_TURNS = 31;
const EVENTS = (FIRST_TURNS + TIMED_TURNS) * TURN;

interface Scenario {
  /** A join whose sides each hold `span` milliseconds of events. */
  join(span: number): Join;
  /** Each run of this many events comes in a scrambled order. */
  scatter(span: number): number;
  /** The results of the whole stream. Without this, there is one for each left event. */
  results?(span: number): number;
}

const onLate = (): never => {
  throw new Error('An event was late.');
};

const waiting = (outOfOrder: number) => ({ ...sides, watermark: { outOfOrder }, onLate });

const interval: Scenario['join'] = (span) => (right$) =>
  intervalJoin(right$, { ...waiting(span), between: [0, 0], type: 'left' });
const asOf: Scenario['join'] = (span) => (right$) => asOfJoin(right$, waiting(span));

const inOrder = (): number => 1;
const within500 = (): number => 500;
const overAll = (span: number): number => span;

const SCENARIOS: Record<string, Scenario> = {
  'intervalJoin, in order': { join: interval, scatter: inOrder },
  'intervalJoin, 500 ms of disorder': { join: interval, scatter: within500 },
  'intervalJoin, matching its oldest event': {
    join: (span) => (right$) => intervalJoin(right$, { ...waiting(0), between: [2 * span, 2 * span] }),
    scatter: inOrder,
    results: (span) => EVENTS - 2 * span,
  },
  'asOfJoin, in order': { join: asOf, scatter: inOrder },
  'asOfJoin, 500 ms of disorder': { join: asOf, scatter: within500 },
  'windowJoin, keeping its events': {
    join: (size) => (right$) => windowJoin(right$, { ...sides, size, offset: ORIGIN, onLate }),
    scatter: inOrder,
    results: (size) => EVENTS / size,
  },
  'intervalJoin, 100 times the disorder too': { join: interval, scatter: overAll },
  'asOfJoin, 100 times the disorder too': { join: asOf, scatter: overAll },
};

/** One key, with an event for each millisecond. */
function hotKeyEvents(scatter: number): Event[] {
  // It shares no factor with a scatter of twos and fives, so its multiples reach every place once.
  const stride = 7919;
  return Array.from({ length: EVENTS }, (_, index) => {
    const place = index % scatter;
    return { key: 'hot', time: ORIGIN + index - place + ((place * stride) % scatter), value: 1 };
  });
}

interface RunningJoin {
  /** Gives both sides their next events, and returns the nanoseconds per event. */
  takeTurn(): number;
  /** Throws if the number of results is wrong. */
  finish(): void;
}

function holding(held: number, scenario: Scenario): RunningJoin {
  const span = held / 2;
  const events = hotKeyEvents(scenario.scatter(span));
  const { left, right, results } = start(scenario.join(span));
  let sent = 0;
  return {
    takeTurn() {
      const turn = events.slice(sent, sent + TURN);
      sent += TURN;
      const began = performance.now();
      for (const event of turn) {
        left.next(event);
        right.next(event);
      }
      return ((performance.now() - began) * 1e6) / (2 * TURN);
    },
    finish() {
      left.complete();
      right.complete();
      strictEqual(results(), scenario.results?.(span) ?? EVENTS);
    },
  };
}

/** The two joins take short turns, so that a busy moment of the machine slows both of a pair. */
function compare(scenario: Scenario): string[] {
  const few = holding(FEW, scenario);
  const many = holding(MANY, scenario);
  const turns = Array.from({ length: FIRST_TURNS + TIMED_TURNS }, () => ({
    few: few.takeTurn(),
    many: many.takeTurn(),
  })).slice(FIRST_TURNS);
  few.finish();
  many.finish();

  const median = (values: number[]): string => figure(quantile(values, 0.5));
  const ratios = turns.map((turn) => turn.few / turn.many);
  return [
    median(turns.map((turn) => turn.few)),
    median(turns.map((turn) => turn.many)),
    median(ratios),
    `${figure(quantile(ratios, 0.25))} to ${figure(quantile(ratios, 0.75))}`,
  ];
}

export function hotKeyCosts(): void {
  printTable(
    'Joins on one hot key',
    ['Query', 'ns/event, 1,000 held', '100,000 held', 'Speed ratio', 'Middle half'],
    Object.entries(SCENARIOS).map(([name, scenario]) => [name, ...compare(scenario)]),
  );
}
