import { sessionAssigner } from '../assigners/session.js';
import type { TimeWindow } from '../base/window.js';
import type { Options } from '../base/options.js';
import { parseInterval } from '../time/duration.js';
import { sessionStore } from '../windows/kinds/session.js';
import type { StoreFactory } from '../windows/window-run.js';
import { OrderedSessionStore, type SessionRules } from './ordered-session-store.js';

/** The options that end a session before its gap does. */
export const SESSION_END_OPTIONS = ['maxLength', 'endWhen'];

const parseMaxLength = (value: unknown, subject: string): number =>
  value === Infinity ? value : parseInterval(value, subject);

function readRules(options: Options): SessionRules {
  const gaps = sessionAssigner(options);
  const endWhen = options.callback('endWhen');
  return {
    maxLength: options.optional('maxLength', parseMaxLength) ?? Infinity,
    assign(event, time) {
      if (endWhen?.(event)) return [{ start: time, end: time + 1, isLast: true }];
      const [{ end }] = gaps.assign(event, time) as [TimeWindow];
      return [{ start: time, end, isLast: false }];
    },
  };
}

/** Sessions that merge, or with `maxLength` or `endWhen`, sessions that take their events in time order. */
export function chooseSessionStore(options: Options): StoreFactory {
  // Made in either case, since it checks `gap` and `trigger`.
  const merging = sessionStore(options);
  if (!SESSION_END_OPTIONS.some((name) => options.has(name))) return merging;
  for (const name of SESSION_END_OPTIONS) {
    for (const other of ['allowedLateness', 'early', 'live']) options.exclusive(name, other);
  }
  const rules = readRules(options);
  return (query, emitter) => new OrderedSessionStore(query, emitter, rules);
}
