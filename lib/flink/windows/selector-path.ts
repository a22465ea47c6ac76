/**
 * A field name cannot reach inside a window's result, so an outer window reads one of several aggregates with a
 * function: `agg.sum((result) => result.value.total)`. JavaScript does not run on Flink, but such a function is only
 * a path. This file finds the path by calling the function on a stand-in result, each part of which knows where it is.
 *
 * A stand-in cannot reveal a branch, as in `result.value.total ?? 0`. So the function's text must first show that it
 * has none: no operator, no call and no second statement.
 */
import { at, type Column } from '../input.js';

const NAME = String.raw`[\p{ID_Continue}$]+`;
const TEXT = String.raw`'[^'\\]*'|"[^"\\]*"`;
/** A name, or a destructuring without defaults. */
const PARAMETER = String.raw`(?:[\p{ID_Continue}$\s{}:,]|${TEXT})+`;
const STEP = String.raw`\s*(?:\??\.\s*${NAME}|(?:\?\.)?\[\s*(?:${NAME}|${TEXT})\s*\])`;
const PATH = `${NAME}(?:${STEP})*`;
const BLOCK = String.raw`\{\s*return +${PATH}\s*;?\s*\}`;
const ARROW = String.raw`(?:${NAME}|\(${PARAMETER}\))\s*=>\s*(?:${PATH}|${BLOCK})`;
const FUNCTION = String.raw`function(?:\s+${NAME})?\s*\(${PARAMETER}\)\s*${BLOCK}`;

function onlyReadsFields(selector: unknown): selector is (result: unknown) => unknown {
  if (typeof selector !== 'function') return false;
  const text = Function.prototype.toString.call(selector);
  return new RegExp(`^(?:${ARROW}|${FUNCTION})$`, 'u').test(text);
}

/** The path that a field name or a function reads in a result, if it leads to some of these columns. */
export function pathOf(selector: unknown, columns: readonly Column[]): readonly string[] | undefined {
  const paths = new Map<unknown, readonly string[]>();

  function standIn(path: readonly string[]): Record<string, unknown> {
    const value = Object.create(null) as Record<string, unknown>;
    paths.set(value, path);
    for (const { path: rest } of at(path, columns)) {
      const [field] = rest;
      if (field !== undefined) value[field] ??= standIn([...path, field]);
    }
    return value;
  }

  const result = standIn([]);
  if (typeof selector === 'string') return paths.get(result[selector]);
  if (!onlyReadsFields(selector)) return undefined;
  try {
    return paths.get(selector(result));
  } catch {
    // It reads inside something that a result does not have.
    return undefined;
  }
}
