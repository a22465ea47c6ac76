// Equal scores are ranked by key, so that a ranking does not depend on the order of arrival. Keys may be of
// any type, and of several in one stream: null comes before 9, 9 before 10, and ['a', 9] before ['a', 10].
import { isMissing } from '../aggregators/values.js';
import { isPlainObject } from '../base/key-id.js';

const isComposite = (key: unknown): key is object => Array.isArray(key) || isPlainObject(key);

/** Unlike keys go by the name of their kind. The space puts missing ones first, as in SQL. */
function kindOf(key: unknown): string {
  if (isMissing(key)) return ` ${key}`;
  if (key instanceof Date) return 'date';
  return Number.isNaN(key) ? 'nan' : typeof key;
}

/** For two values of one kind that `<` can compare. */
function compare(a: unknown, b: unknown): number {
  if ((a as number) < (b as number)) return -1;
  return (a as number) > (b as number) ? 1 : 0;
}

function compareParts(a: unknown, b: unknown): number {
  const kind = kindOf(a);
  const otherKind = kindOf(b);
  if (kind !== otherKind) return compare(kind, otherKind);
  const hasOrder = kind !== 'symbol' && kind !== 'object';
  return hasOrder ? compare(a, b) : 0;
}

/** Ascending, field by field for composite keys, and the same in every locale. */
export function compareKeys(a: unknown, b: unknown): number {
  if (!isComposite(a) || !isComposite(b)) return compareParts(a, b);
  const left: unknown[] = Object.values(a);
  const right: unknown[] = Object.values(b);
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const order = compareParts(left[index], right[index]);
    if (order !== 0) return order;
  }
  if (left.length !== right.length) return left.length - right.length;
  return compare(Object.keys(a).join(), Object.keys(b).join());
}
