import { isMissing } from '../aggregators/values.js';
import { isPlainObject } from '../base/key-id.js';

const isComposite = (key: unknown): key is object => Array.isArray(key) || isPlainObject(key);

/** Orders unlike keys: nothing first, as in SQL, then by kind. */
function kindOf(key: unknown): string {
  if (isMissing(key)) return ` ${key}`;
  if (key instanceof Date) return 'date';
  return key !== key ? 'nan' : typeof key;
}

const compare = (a: unknown, b: unknown): number =>
  (a as number) < (b as number) ? -1 : +((a as number) > (b as number));

function compareParts(a: unknown, b: unknown): number {
  const kind = kindOf(a);
  return compare(kind, kindOf(b)) || (kind === 'symbol' || kind === 'object' ? 0 : compare(a, b));
}

/** Ascending, field by field for composite keys, and the same in every locale. */
export function compareKeys(a: unknown, b: unknown): number {
  if (!isComposite(a) || !isComposite(b)) return compareParts(a, b);
  const left: unknown[] = Object.values(a);
  const right: unknown[] = Object.values(b);
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const order = compareParts(left[index], right[index]);
    if (order) return order;
  }
  return left.length - right.length || compare(Object.keys(a).join(), Object.keys(b).join());
}
