import type { GroupingSets } from '../base/grouping-sets.js';
import type { Options } from '../base/options.js';
import { onlyColumn, type Column, type Input } from './input.js';

/** The `key` option, in whichever form, as grouping sets of columns. */
export interface Keys {
  readonly sets: readonly (readonly string[])[];
  /** Every column of any set, in order of first mention, with its path in a result's key. */
  readonly columns: readonly Column[];
}

export const namesOf = (columns: readonly Column[]): string[] => columns.map(({ name }) => name);

export function readKeys(options: Options, input: Input): Keys {
  const { key } = options.values;
  const subject = options.subject('key');
  if (key === undefined) return { sets: [[]], columns: [] };
  if (typeof key !== 'object') {
    const columns = input.columnsOf(key, subject, 'key');
    return { sets: [namesOf(columns)], columns };
  }

  const sets = Array.isArray(key) ? [key as string[]] : (key as GroupingSets).sets;
  const columnOf = (field: string): string => onlyColumn(input.columnsOf(field, subject, 'key'), subject);
  const fields = [...new Set(sets.flat())];
  return {
    sets: sets.map((set) => set.map(columnOf)),
    columns: fields.map((field) => ({ name: columnOf(field), path: [field] })),
  };
}
