// One trigger object serves every key and window, so what it remembers is kept with each window, as plain
// data, and lent to it through a context. After 42 events of [0, 60000), `count(100)` has the memory
// { state: 42 }, and `watermark()` has { eventTimers: [60000] }.

import { refuse } from '../base/errors.js';
import { hasMethod } from '../base/options.js';
import type { TimeWindow } from '../base/window.js';
import type { Trigger, TriggerContext, TriggerResult } from './trigger.js';

/** All that one trigger remembers about one window. The lists are sorted, and replaced rather than changed. */
export interface TriggerMemory {
  state: unknown;
  eventTimers: readonly number[];
  processingTimers: readonly number[];
}

export interface Times {
  readonly watermark: number;
  readonly processingTime: number;
}

const NO_TIMERS: readonly number[] = [];

export const blankMemory = (): TriggerMemory => ({
  state: undefined,
  eventTimers: NO_TIMERS,
  processingTimers: NO_TIMERS,
});

export const isBlank = (memory: TriggerMemory): boolean =>
  memory.state === undefined && !memory.eventTimers.length && !memory.processingTimers.length;

function including(timers: readonly number[], time: number): readonly number[] {
  if (timers.includes(time)) return timers;
  if (typeof time !== 'number' || time !== time)
    refuse("trigger: a timer's time", time, 'a number', 'INVALID_VALUE');
  return timers.concat(time).sort((a, b) => a - b);
}

/** A passing view of a {@link TriggerMemory}, which itself stays plain data. */
export class MemoryContext implements TriggerContext {
  readonly #memory: TriggerMemory;
  readonly #window: TimeWindow;
  readonly #times: Times;

  constructor(memory: TriggerMemory, window: TimeWindow, times: Times) {
    this.#memory = memory;
    this.#window = window;
    this.#times = times;
  }

  get window(): TimeWindow {
    return { start: this.#window.start, end: this.#window.end };
  }

  get watermark(): number {
    return this.#times.watermark;
  }

  get processingTime(): number {
    return this.#times.processingTime;
  }

  get state(): unknown {
    return this.#memory.state;
  }

  set state(state: unknown) {
    this.#memory.state = state;
  }

  setEventTimer(time: number): void {
    this.#memory.eventTimers = including(this.#memory.eventTimers, time);
  }

  deleteEventTimer(time: number): void {
    this.#memory.eventTimers = this.#memory.eventTimers.filter((timer) => timer !== time);
  }

  setProcessingTimer(time: number): void {
    this.#memory.processingTimers = including(this.#memory.processingTimers, time);
  }

  deleteProcessingTimer(time: number): void {
    this.#memory.processingTimers = this.#memory.processingTimers.filter((timer) => timer !== time);
  }
}

/** A result's index here is its flags. */
export const RESULTS: readonly TriggerResult[] = ['continue', 'fire', 'purge', 'fireAndPurge'];
export const FIRE = 1;
export const PURGE = 2;

export function flagsOf(result: TriggerResult): number {
  const flags = RESULTS.indexOf(result);
  return flags < 0
    ? refuse("trigger: a method's answer", result, `one of ${RESULTS.join(', ')}`, 'INVALID_VALUE')
    : flags;
}

/**
 * Runs the timers that are due, in time order, and joins their answers. Timers set meanwhile wait for
 * the next call.
 */
export function runTimers(
  trigger: Trigger,
  memory: TriggerMemory,
  context: TriggerContext,
  isEventDue: (time: number) => boolean,
  isProcessingDue: (time: number) => boolean,
): number {
  let flags = 0;
  const note = (result: TriggerResult = 'continue'): void => {
    const answer = flagsOf(result);
    // After a purge there is nothing left to fire.
    if (!(flags & PURGE)) flags |= answer;
  };
  const processingTimers = memory.processingTimers.filter(isProcessingDue);
  for (const time of memory.eventTimers.filter(isEventDue)) {
    if (!memory.eventTimers.includes(time)) continue;
    context.deleteEventTimer(time);
    note(trigger.onEventTime?.(time, context));
  }
  for (const time of processingTimers) {
    if (!memory.processingTimers.includes(time)) continue;
    context.deleteProcessingTimer(time);
    note(trigger.onProcessingTime?.(time, context));
  }
  return flags;
}

export function checkTrigger(value: unknown, subject: string): Trigger {
  const valid = hasMethod(value, 'onElement');
  return valid ? (value as Trigger) : refuse(subject, value, 'a trigger such as triggers.count(10)');
}
