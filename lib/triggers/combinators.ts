import { refuse } from '../base/errors.js';
import { parseInterval, type Duration } from '../time/duration.js';
import {
  blankMemory,
  checkTrigger,
  FIRE,
  flagsOf,
  isBlank,
  MemoryContext,
  RESULTS,
  runTimers,
  type TriggerMemory,
} from './context.js';
import { deadline } from './timed.js';
import type { Trigger, TriggerContext, TriggerResult } from './trigger.js';

type Call = (part: Trigger, context: TriggerContext, memory: TriggerMemory, index: number) => number;

const never = (): boolean => false;

/**
 * Runs triggers side by side, each with a memory of its own, so that none sees another's state or
 * timers. Their answers are joined.
 */
function compose(parts: readonly Trigger[], resetOnFire: boolean): Trigger {
  const visit = (outer: TriggerContext<TriggerMemory[]>, call: Call): TriggerResult => {
    const memories = outer.state ?? parts.map(blankMemory);
    const before = memories.map((memory) => ({ ...memory }));
    const { window } = outer;
    const each = (action: Call): number =>
      parts.reduce((flags, part, index) => {
        const memory = memories[index] as TriggerMemory;
        return flags | action(part, new MemoryContext(memory, window, outer), memory, index);
      }, 0);
    const flags = each(call);
    if (resetOnFire && flags & FIRE) each(reset);

    // The outer context holds the timers of all the parts together.
    for (const { eventTimers, processingTimers } of before) {
      for (const time of eventTimers)
        if (!memories.some((memory) => memory.eventTimers.includes(time))) outer.deleteEventTimer(time);
      for (const time of processingTimers)
        if (!memories.some((memory) => memory.processingTimers.includes(time)))
          outer.deleteProcessingTimer(time);
    }
    for (const { eventTimers, processingTimers } of memories) {
      for (const time of eventTimers) outer.setEventTimer(time);
      for (const time of processingTimers) outer.setProcessingTimer(time);
    }
    outer.state = memories.every(isBlank) ? undefined : memories;
    return RESULTS[flags] as TriggerResult;
  };

  const composed: Trigger<unknown, TriggerMemory[]> = {
    onElement: (event, time, outer) =>
      visit(outer, (part, context) => flagsOf(part.onElement(event, time, context))),
    onEventTime: (due, outer) =>
      visit(outer, (part, context, memory) =>
        runTimers(part, memory, context, (time) => time === due, never),
      ),
    onProcessingTime: (due, outer) =>
      visit(outer, (part, context, memory) =>
        runTimers(part, memory, context, never, (time) => time === due),
      ),
    clear(outer) {
      visit(outer, reset);
    },
  };
  if (parts.every((part) => part.onMerge !== undefined)) {
    composed.onMerge = (states, outer) => {
      visit(outer, (part, context, _memory, index) => {
        part.onMerge?.(
          states.map((memories) => memories?.[index]?.state),
          context,
        );
        return 0;
      });
    };
  }
  return composed;
}

const reset: Call = (part, context) => {
  part.clear?.(context);
  context.state = undefined;
  return 0;
};

/**
 * Fires, once, when any of the triggers does, and purges when any of them does.
 *
 * @example
 * tumblingEventTime({ size: '1h', time: 'at', trigger: triggers.any(triggers.count(100), triggers.watermark()) });
 */
export function any<T>(...triggers: Trigger<T>[]): Trigger<T> {
  if (!triggers.length) refuse('triggers.any: the arguments', triggers, 'one or more triggers');
  return compose(
    triggers.map((trigger) => checkTrigger(trigger, 'triggers.any: each argument')),
    false,
  );
}

/**
 * Empties the window each time that `trigger` fires, so a result holds only what is new. Flink's
 * `PurgingTrigger`.
 *
 * @example
 * windowBy({ assigner: globalWindows(), trigger: triggers.purging(triggers.count(100)) });
 */
export function purging<T>(trigger: Trigger<T>): Trigger<T> {
  const inner = checkTrigger(trigger, 'triggers.purging: trigger');
  const purge = (result: TriggerResult = 'continue'): TriggerResult =>
    result === 'fire' ? 'fireAndPurge' : result;
  return {
    onElement: (event, time, context) => purge(inner.onElement(event, time, context)),
    onEventTime: (time, context) => purge(inner.onEventTime?.(time, context)),
    onProcessingTime: (time, context) => purge(inner.onProcessingTime?.(time, context)),
    onMerge: inner.onMerge?.bind(inner),
    clear: inner.clear?.bind(inner),
  };
}

/**
 * Fires when `trigger` does, or once `duration` has passed on the clock since the first event. Any
 * firing resets both. Flink's `ProcessingTimeoutTrigger`.
 *
 * @example
 * // Batches of 100, but no event waits longer than a second.
 * windowBy({ assigner: globalWindows(), trigger: triggers.purging(triggers.timeout(triggers.count(100), '1s')) });
 */
export function timeout<T>(trigger: Trigger<T>, duration: Duration): Trigger<T> {
  const parts = [
    checkTrigger(trigger, 'triggers.timeout: trigger'),
    deadline(parseInterval(duration, 'triggers.timeout: duration')),
  ];
  return compose(parts, true);
}
