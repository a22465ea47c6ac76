// However a duration is written, it is a sum of amounts of units. This file finds those terms, and
// leaves it to the caller to know the units and to add them up:
//
//   '1h30m', 'PT1H30M'  →  [{ amount: 1, unit: 'h' }, { amount: 30, unit: 'm' }]

import { isPlainObject } from '../../base/key-id.js';
import { unwrapDuration } from './libraries.js';

export interface Term {
  /** As it was given, so perhaps no number. */
  readonly amount: unknown;
  readonly unit: string;
}

interface NumericTerm extends Term {
  readonly amount: number;
}

/** `P1Y2M3W4DT5H6M7.5S`, with a group for each of `ISO_UNITS`. */
const ISO_8601 =
  /^p(?:([\d.,]+)y)?(?:([\d.,]+)m)?(?:([\d.,]+)w)?(?:([\d.,]+)d)?(?:t(?=\d)(?:([\d.,]+)h)?(?:([\d.,]+)m)?(?:([\d.,]+)s)?)?$/i;
const ISO_UNITS = ['y', 'mo', 'w', 'd', 'h', 'm', 's'];

function isoTerms(text: string): NumericTerm[] | undefined {
  const match = ISO_8601.exec(text);
  if (!match) return undefined;
  return ISO_UNITS.flatMap((unit, index) => {
    const amount = match[index + 1];
    return amount ? [{ amount: Number(amount.replace(',', '.')), unit }] : [];
  });
}

/** An amount, a unit, and what joins them to a next term: `1 hour, and `. Each starts where the last ended. */
const SPELLED_TERM = /(\d+(?:\.\d+)?|\.\d+)\s*([a-z]+)(?:,?\s*(?:and\s+)?(?=[\d.]))?/giy;

function spelledTerms(text: string): NumericTerm[] {
  const terms: NumericTerm[] = [];
  let matchedLength = 0;
  for (const [matched, amount, unit = ''] of text.matchAll(SPELLED_TERM)) {
    terms.push({ amount: Number(amount), unit });
    matchedLength += matched.length;
  }
  return matchedLength === text.length ? terms : [];
}

/** A sign in front applies to every term. */
function textTerms(text: string): Term[] {
  const sign = text.startsWith('-') ? -1 : 1;
  const unsigned = text.replace(/^[+-]/, '');
  const terms = isoTerms(unsigned) ?? spelledTerms(unsigned);
  return terms.map(({ amount, unit }) => ({ amount: sign * amount, unit }));
}

function fieldTerms(fields: object): Term[] {
  const terms = Object.entries(fields)
    .map(([unit, amount]): Term => ({ amount, unit }))
    .filter(({ amount }) => amount !== undefined);
  // date-fns writes a zero duration as {}.
  return terms.length > 0 ? terms : [{ amount: 0, unit: 'ms' }];
}

/** The terms of a string or an object. There are none if it is no duration. */
export function termsOf(value: unknown): Term[] {
  const written = unwrapDuration(value);
  if (typeof written === 'string') return textTerms(written.trim());
  return isPlainObject(written) ? fieldTerms(written) : [];
}
