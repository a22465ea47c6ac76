import type { EventLetters } from './event-letters.js';
import { drawRows, type Row } from './diagram.js';
import type { Expected } from './expected.js';
import { ENDINGS, isEnding, type Marble, type Recorded } from './marbles.js';
import { print } from './print.js';

const SPARE_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZαβγδεζηθλμξπστφψω';

/** How much of a runaway stream a failure shows, past the first difference. */
const MOST_SHOWN = 40;

/**
 * Shaped like the error of Node's `assert.fail`. Without `operator`, Jest takes it for a comparison of two values,
 * and wraps the diagram in "Expected value undefined, received undefined".
 */
export const failure = (message: string): Error =>
  Object.assign(new Error(message), { name: 'AssertionError', operator: 'fail' });

/** Whether a notification is what a symbol stands for, in whichever frame. */
function fits({ kind, value }: Recorded, { symbol, test }: Expected): boolean {
  const isSameKind = kind === 'N' ? !isEnding(symbol) : symbol === ENDINGS[kind];
  return isSameKind && test(value);
}

function firstDifference(actual: readonly Recorded[], expected: readonly Expected[]): number | undefined {
  const index = expected.findIndex((wanted, at) => {
    const notification = actual[at];
    return notification?.frame !== wanted.frame || !fits(notification, wanted);
  });
  if (index >= 0) return index;
  return actual.length > expected.length ? expected.length : undefined;
}

/** Names what came: by an expected letter that it fits, or else by its event's, or else by a new one. */
function nameActual(
  actual: readonly Recorded[],
  expected: readonly Expected[],
  eventLetters: EventLetters,
): { marbles: Marble[]; legend: string[] } {
  const isExpected = (letter: string): boolean => expected.some(({ symbol }) => symbol === letter);
  const isRedefined = (letter: string): boolean =>
    expected.some(({ symbol, text }) => symbol === letter && text);
  const spare = Array.from(SPARE_LETTERS).filter(
    (letter) => !eventLetters.has(letter) && !isExpected(letter),
  );
  const legend: string[] = [];

  const symbolOf = (notification: Recorded, index: number): string => {
    const inItsPlace = expected[index];
    if (inItsPlace && fits(notification, inItsPlace)) return inItsPlace.symbol;
    const elsewhere = expected.find((each) => fits(notification, each));
    if (elsewhere) return elsewhere.symbol;

    const { kind, value } = notification;
    if (kind === 'C') return ENDINGS.C;
    const [letter] = eventLetters.lettersOf(value);
    if (kind === 'N' && letter && !isRedefined(letter)) return letter;

    const symbol = kind === 'E' ? ENDINGS.E : (spare.shift() ?? '?');
    const text = print(value, (part) => (part === value ? undefined : eventLetters.lettersOf(part)[0]));
    legend.push(`actual    ${symbol} = ${text}`);
    return symbol;
  };
  return {
    marbles: actual.map((notification, index) => ({
      frame: notification.frame,
      symbol: symbolOf(notification, index),
    })),
    legend,
  };
}

/** Throws unless the two agree in every frame, order and value. `inputs` are drawn above them. */
export function compare(
  helper: string,
  actual: readonly Recorded[],
  expected: readonly Expected[],
  eventLetters: EventLetters,
  inputs: readonly Row[],
): void {
  const index = firstDifference(actual, expected);
  if (index === undefined) return;
  const frame = Math.min(actual[index]?.frame ?? Infinity, expected[index]?.frame ?? Infinity);
  const shown = actual.slice(0, Math.max(index + MOST_SHOWN, expected.length));
  const { marbles, legend } = nameActual(shown, expected, eventLetters);
  const rows = [...inputs, { label: 'expected', marbles: expected }, { label: 'actual', marbles }];
  const meanings = expected.flatMap(({ symbol, text }) => (text ? [`expected  ${symbol} = ${text}`] : []));
  const lines = [...drawRows(rows, frame), ...new Set(meanings), ...legend];
  if (shown.length < actual.length) lines.push(`and ${actual.length - shown.length} more`);
  throw failure(`${helper}: the diagrams differ at frame ${frame}.\n\n  ${lines.join('\n  ')}\n`);
}
