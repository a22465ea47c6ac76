import type { Trigger } from '../triggers/trigger.js';

/** Fires and purges at every `n`th event, and at the end of time if there is a remainder. */
export function purgeEveryNth(n: number): Trigger<unknown, number> {
  return {
    onElement(_event, _time, context) {
      context.state = ((context.state ?? 0) + 1) % n || undefined;
      if (context.state) {
        context.setEventTimer(Infinity);
        return 'continue';
      }
      context.deleteEventTimer(Infinity);
      return 'fireAndPurge';
    },
    onEventTime: () => 'fire',
  };
}
