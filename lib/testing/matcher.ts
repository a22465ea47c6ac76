import { hasMethod } from '../base/options.js';

/**
 * A test runner's stand-in for a value, such as `expect.closeTo(0.15)` or `jasmine.any(Number)`.
 * Jest, Vitest and Jasmine share the one method.
 */
export interface Matcher {
  asymmetricMatch(actual: unknown, ...rest: never[]): boolean;
}

/** How the runners' matchers describe themselves. */
interface Described {
  toAsymmetricMatcher?: () => string;
  jasmineToString?: (print: (value: unknown) => string) => string;
  sample?: unknown;
}

export const isMatcher = (value: unknown): value is Matcher => hasMethod(value, 'asymmetricMatch');

export function matches(
  matcher: Matcher,
  actual: unknown,
  equals: (a: unknown, b: unknown) => boolean,
): boolean {
  // Vitest takes the second argument for a list of custom comparisons, and Jasmine calls these two methods on it.
  const contains = (items: unknown[], wanted: unknown): boolean => items.some((item) => equals(item, wanted));
  const comparisons = Object.assign([], { equals, contains });
  return matcher.asymmetricMatch(actual, comparisons as never);
}

export function printMatcher(matcher: Matcher, print: (value: unknown) => string): string {
  const described = matcher as Described;
  if (described.toAsymmetricMatcher) return described.toAsymmetricMatcher();
  if (described.jasmineToString) return described.jasmineToString(print);
  const text = (matcher as { toString(): string }).toString();
  const name = text === '[object Object]' ? 'Matcher' : text;
  return described.sample === undefined ? name : `${name} ${print(described.sample)}`;
}
