// What the operators that follow a window operator have in common: the results that they hold, which are
// stored as they came, and what they have learned of their producers.
import type { AnyResult } from '../../base/window.js';
import type { Upstream } from '../../progress/upstream.js';
import type { Restore } from '../format.js';
import { at, fields, flag, record, time, type Shape } from '../shapes.js';

export const windowShape = fields({ start: time, end: time });

/** `map` may have changed any field but `window`, and may have added some. */
export const resultShape: Shape<AnyResult> = (stored) => {
  at('window', record(stored).window, windowShape);
  return stored as AnyResult;
};

const upstreamShape = fields({
  /** Whether results came within their producer's steps, so that its watermark could be followed. */
  synchronous: flag,
  /** Results may still be on their way for windows that end by this. */
  incompleteUpTo: time,
});

export function saveUpstream(upstream: Upstream): unknown {
  return { synchronous: upstream.direct, incompleteUpTo: upstream.missedUpTo };
}

export function prepareUpstream(stored: unknown, upstream: Upstream): Restore {
  const { synchronous, incompleteUpTo } = upstreamShape(stored);
  return () => {
    upstream.resumesDirect = synchronous;
    upstream.missedUpTo = incompleteUpTo;
  };
}
