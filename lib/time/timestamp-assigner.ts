import type { Options } from '../base/options.js';
import { toReader, type Fields, type Reader } from '../base/selector.js';
import type { Clock } from './alarm.js';
import { invalidTimestamp, isInRange, parseTimestamp } from './timestamp.js';
import { toZone, type Zone } from './zone.js';

/** The options that go wherever `time` does. */
export const TIME_OPTIONS = ['time', 'onInvalid'];

/** Reads the times of one subscription's events, by the options `time` and `onInvalid`. */
export class TimestampAssigner {
  readonly #subject: string;
  readonly #field: string | undefined;
  readonly #read: Reader;
  readonly #onInvalid: ((event: unknown, error: Error) => void) | undefined;
  readonly #zone: Zone | undefined;
  readonly #clock: Clock;
  readonly #maxAhead: number | undefined;

  constructor(options: Options, zone: Zone | undefined, clock: Clock, maxAhead: number | undefined) {
    const { time } = options.values;
    this.#subject = options.subject(typeof time === 'string' ? `time (the field ${time})` : 'time');
    if (typeof time === 'string') this.#field = time;
    this.#read = options.required('time', toReader);
    this.#onInvalid = options.callback('onInvalid');
    this.#zone = zone;
    this.#clock = clock;
    this.#maxAhead = maxAhead;
  }

  /** NaN for an event that `onInvalid` took; without `onInvalid`, such an event throws. */
  timeOf(event: unknown): number {
    // Not through `toReader`'s closure: V8 keeps a property read fast only while it sees one field name.
    const field = this.#field;
    const value = field === undefined ? this.#read(event) : (event as Fields | undefined)?.[field];
    const usual = typeof value === 'number' && isInRange(value) && this.#maxAhead === undefined;
    return usual ? value : this.#parse(event, value);
  }

  #parse(event: unknown, value: unknown): number {
    const time = parseTimestamp(value, this.#zone);
    let advice: string | undefined;
    if (isInRange(time)) {
      if (this.#maxAhead === undefined) return time;
      const ahead = time - this.#clock.now();
      if (ahead <= this.#maxAhead) return time;
      advice = `It is ${ahead} ms ahead of the clock: fix its source or raise maxAhead`;
    }
    const error = invalidTimestamp(this.#subject, value, time, advice);
    if (!this.#onInvalid) {
      error.message += ' To skip such events, pass onInvalid.';
      throw error;
    }
    this.#onInvalid(event, error);
    return NaN;
  }
}

/** Checks the options now, and gives a maker of one assigner for each subscription. */
export function readTimestamps(options: Options, clock: Clock, maxAhead?: number): () => TimestampAssigner {
  const zone = options.optional('timeZone', toZone);
  options.required('time', toReader);
  options.callback('onInvalid');
  return () => new TimestampAssigner(options, zone, clock, maxAhead);
}
