// Most timestamps in text are what `toISOString`, and so JSON, writes: '2020-04-15T08:05:00.000Z'.
// Their fields are in fixed places, so they can be read without making a string for each.

import { midnightOf, timeOfDay } from './reading.js';

const JSON_DATE = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{3})?Z$/;
const CODE_OF_ZERO = 48;

const digitAt = (text: string, index: number): number => text.charCodeAt(index) - CODE_OF_ZERO;
const twoDigitsAt = (text: string, index: number): number =>
  digitAt(text, index) * 10 + digitAt(text, index + 1);

export const isJsonDate = (text: string): boolean => JSON_DATE.test(text);

/** The instant of a text that passed `isJsonDate`, or NaN if there is no such date or time. */
export function parseJsonDate(text: string): number {
  const year = twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2);
  const month = twoDigitsAt(text, 5);
  const day = twoDigitsAt(text, 8);
  const hour = twoDigitsAt(text, 11);
  const minute = twoDigitsAt(text, 14);
  const second = twoDigitsAt(text, 17);
  const millis = text[19] === '.' ? twoDigitsAt(text, 20) * 10 + digitAt(text, 22) : 0;
  return midnightOf(year, month, day) + timeOfDay(hour, minute, second, millis);
}
