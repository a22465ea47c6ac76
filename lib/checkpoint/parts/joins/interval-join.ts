// The stored form of `intervalJoin`: for each side, the events that it holds, by key.
//
//   left: [{ key: 'a', events: [order], times: [8], matched: [false] }]
import { toKey } from '../../../base/key-id.js';
import { parseBounds, type IntervalMatcher } from '../../../joins/interval-matcher.js';
import type { IntervalSide } from '../../../joins/interval-side.js';
import type { JoinKeys } from '../../../joins/join-keys.js';
import { bySide } from '../../../joins/side.js';
import type { Restore } from '../../format.js';
import { spellMillis } from '../../settings.js';
import { ensure, fields, flag, listOf, type Shape } from '../../shapes.js';
import { timedEventsShape } from '../held-events.js';
import { ensureDistinctKeys } from '../keys.js';
import { eventJoinFormat } from './sides.js';

/** The keys come in the order in which their earliest events are to be freed. */
function saveIntervalSide(side: IntervalSide): unknown {
  const { queue } = side;
  const keys = [...queue.items].sort(
    (a, b) => queue.dueAt(a.slot) - queue.dueAt(b.slot) || queue.turnAt(a.slot) - queue.turnAt(b.slot),
  );
  return keys.map((keyEvents) => {
    const held = side.eventsOf(keyEvents);
    return {
      key: toKey(keyEvents.id),
      events: held.map(({ event }) => event),
      times: held.map((each) => each.time),
      matched: side.isOuter ? held.map(({ hasMatched }) => hasMatched) : [],
    };
  });
}

function intervalSideShape(side: IntervalSide, keys: JoinKeys, watermark: number): Shape<Restore> {
  const keyEventsShape = (stored: unknown) => {
    /** One key's events, in time order and then arrival order. */
    const { events, times } = timedEventsShape(stored);
    /** On an outer side, whether each of the events has been in a pair. Otherwise empty. */
    const { key: id, matched } = fields({ key: keys.idOf, matched: listOf(flag) })(stored);
    ensure(matched.length === (side.isOuter ? events.length : 0), 'has lists of unequal length');
    ensure(
      times.every((each) => each + side.lifetime >= watermark),
      'has an event that should have been freed',
    );
    return { id, events, times, matched };
  };
  return (stored) => {
    const held = listOf(keyEventsShape)(stored);
    ensureDistinctKeys(held);
    return () => {
      for (const { id, events, times, matched } of held) {
        times.forEach((each, index) => side.hold(id, events[index], each, matched[index] ?? false));
      }
    };
  };
}

export const intervalJoinFormat = eventJoinFormat<IntervalMatcher>({
  settings: (options) => ({
    between: `[${options.required('between', parseBounds).map(spellMillis).join(', ')}]`,
  }),
  save: ({ left, right }) => ({ left: saveIntervalSide(left), right: saveIntervalSide(right) }),
  prepare(stored, matcher, keys, watermark) {
    const restores = fields(bySide((side) => intervalSideShape(matcher[side], keys, watermark)))(stored);
    return () => {
      restores.left();
      restores.right();
    };
  },
});
