import type { Cast } from './cast.js';
import { drawRows, type Row } from './diagram.js';
import type { Expected } from './expected.js';
import { ENDINGS, isEnding, type Marble, type Signal } from './marbles.js';
import { print } from './print.js';

const SPARE_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZαβγδεζηθλμξπστφψω';

/** How much of a runaway stream a failure shows, past the first difference. */
const MOST_SHOWN = 40;

export const failure = (message: string): Error =>
  Object.assign(new Error(message), { name: 'AssertionError' });

/** Whether a signal is what a symbol stands for, in whichever frame. */
function fits(signal: Signal, { symbol, test }: Expected): boolean {
  return (signal.kind === 'N' ? !isEnding(symbol) : symbol === ENDINGS[signal.kind]) && test(signal.value);
}

function firstDifference(actual: readonly Signal[], expected: readonly Expected[]): number | undefined {
  const index = expected.findIndex((wanted, at) => {
    const signal = actual[at];
    return signal?.frame !== wanted.frame || !fits(signal, wanted);
  });
  if (index >= 0) return index;
  return actual.length > expected.length ? expected.length : undefined;
}

/** Names what came: by an expected letter that it fits, or else by its event's, or else by a new one. */
function nameActual(
  actual: readonly Signal[],
  expected: readonly Expected[],
  cast: Cast,
): { marbles: Marble[]; legend: string[] } {
  const isExpected = (letter: string): boolean => expected.some(({ symbol }) => symbol === letter);
  const spare = Array.from(SPARE_LETTERS).filter((letter) => !cast.has(letter) && !isExpected(letter));
  const legend: string[] = [];
  const symbolOf = (signal: Signal, index: number): string => {
    const known = [...expected.slice(index, index + 1), ...expected].find((each) => fits(signal, each));
    if (known) return known.symbol;
    if (signal.kind === 'C') return ENDINGS.C;
    const [letter] = cast.lettersOf(signal.value);
    if (signal.kind === 'N' && letter && !expected.some(({ symbol, text }) => symbol === letter && text))
      return letter;
    const symbol = signal.kind === 'E' ? ENDINGS.E : (spare.shift() ?? '?');
    const text = print(signal.value, (part) => (part === signal.value ? undefined : cast.lettersOf(part)[0]));
    legend.push(`actual    ${symbol} = ${text}`);
    return symbol;
  };
  return {
    marbles: actual.map((signal, index) => ({ frame: signal.frame, symbol: symbolOf(signal, index) })),
    legend,
  };
}

/** Throws unless the two agree in every frame, order and value. `inputs` are drawn above them. */
export function compare(
  helper: string,
  actual: readonly Signal[],
  expected: readonly Expected[],
  cast: Cast,
  inputs: readonly Row[],
): void {
  const index = firstDifference(actual, expected);
  if (index === undefined) return;
  const frame = Math.min(actual[index]?.frame ?? Infinity, expected[index]?.frame ?? Infinity);
  const shown = actual.slice(0, Math.max(index + MOST_SHOWN, expected.length));
  const { marbles, legend } = nameActual(shown, expected, cast);
  const lines = [
    ...drawRows([...inputs, { label: 'expected', marbles: expected }, { label: 'actual', marbles }], frame),
    ...new Set(expected.flatMap(({ symbol, text }) => (text ? [`expected  ${symbol} = ${text}`] : []))),
    ...legend,
    ...(shown.length < actual.length ? [`and ${actual.length - shown.length} more`] : []),
  ];
  throw failure(`${helper}: the diagrams differ at frame ${frame}.\n\n  ${lines.join('\n  ')}\n`);
}
