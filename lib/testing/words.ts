// What a word without quotes means in the text of an expectation: `2`, `2n`, `~0.15`, `null` or `north`.

export const WORD = /^[^\s,:[\]{}()'"#]+/;
export const NUMBER = /^[+-]?(Infinity|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)$/;
const BIGINT = /^-?\d+n$/;
const CONSTANTS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
  ['NaN', NaN],
]);

export function literal(word: string): unknown {
  if (CONSTANTS.has(word)) return CONSTANTS.get(word);
  if (NUMBER.test(word)) return Number(word);
  if (BIGINT.test(word)) return BigInt(word.slice(0, -1));
  return word;
}

export const isApproximate = (word: string): boolean => word.startsWith('~') && NUMBER.test(word.slice(1));

const SIGNIFICANT_DIGITS = 9;

/** Whether `actual` is within half a unit of the ninth significant digit of `wanted`; for 0, of the ninth decimal. */
export function isClose(actual: unknown, wanted: number): boolean {
  if (typeof actual !== 'number') return false;
  if (!Number.isFinite(wanted)) return actual === wanted;
  const digitsBeforePoint = wanted === 0 ? 0 : Math.floor(Math.log10(Math.abs(wanted))) + 1;
  const lastUnit = 10 ** (digitsBeforePoint - SIGNIFICANT_DIGITS);
  return Math.abs(actual - wanted) <= lastUnit / 2;
}

/** Whether a string reads back as itself without quotes. */
export function isBare(text: string): boolean {
  const isOneWord = WORD.exec(text)?.[0] === text;
  return isOneWord && literal(text) === text && !isApproximate(text);
}
