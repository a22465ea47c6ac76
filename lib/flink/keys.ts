import type { GroupingSets } from '../base/grouping-sets.js';
import type { Options } from '../base/options.js';
import { checkField } from './syntax.js';

/** The `key` option, in whichever form, as grouping sets. */
export interface Keys extends GroupingSets {
  /** Every field of any set, in order of first mention. */
  readonly fields: readonly string[];
  /** Whether a result's key is an object of the fields, and not one field's value. */
  readonly composite: boolean;
}

function setsOf(key: unknown): readonly (readonly unknown[])[] {
  if (key === undefined) return [[]];
  if (Array.isArray(key)) return [key];
  return typeof key === 'object' ? (key as GroupingSets).sets : [[key]];
}

export function readKeys(options: Options): Keys {
  const { key } = options.values;
  const sets = setsOf(key).map((set) => set.map((field) => checkField(field, options.subject('key'))));
  return { sets, fields: [...new Set(sets.flat())], composite: typeof key === 'object' };
}
