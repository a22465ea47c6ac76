import { getTimezoneOffset } from 'date-fns-tz/getTimezoneOffset';
import { refuse } from '../base/errors.js';
import { DAY } from './duration.js';

/** One UTC day of a zone. No zone has changed its clocks twice in a day. */
interface Day {
  readonly before: number;
  readonly after: number;
  /** The first instant with the `after` offset. */
  readonly change: number;
}

const CACHED_DAYS = 4096;

/**
 * A time zone's offsets, cached by the day. A "reading" is what the zone's clock shows, counted in
 * milliseconds as if it were UTC.
 */
export class Zone {
  readonly #days = new Map<number, Day>();

  constructor(readonly name: string) {}

  offsetAt(time: number): number {
    const day = this.#dayOf(time);
    return time < day.change ? day.before : day.after;
  }

  /** When the offset changes between two instants that are at most a day apart and differ in it. */
  changeBetween(from: number, to: number): number {
    const { before, after, change } = this.#dayOf(from);
    return before !== after && change > from ? change : this.#dayOf(to).change;
  }

  /** As Temporal's `'compatible'`: a repeated reading's first instant, a skipped one by the old offset. */
  instantOf(reading: number): number {
    const byOld = reading - this.offsetAt(reading - DAY);
    const byNew = reading - this.offsetAt(reading + DAY);
    const shows = (time: number): boolean => time + this.offsetAt(time) === reading;
    return !shows(byOld) && shows(byNew) ? byNew : byOld;
  }

  #dayOf(time: number): Day {
    const index = Math.floor(time / DAY);
    let day = this.#days.get(index);
    if (!day) {
      if (this.#days.size >= CACHED_DAYS) this.#days.clear();
      this.#days.set(index, (day = this.#survey(index * DAY)));
    }
    return day;
  }

  /**
   * date-fns-tz's `getTimezoneOffset` is wrong for hours around a clock change, so it is asked a day to
   * either side. Its `formatInTimeZone` is right there too, but adds 7 kB to every bundle.
   */
  #survey(start: number): Day {
    // It misreads years before the common era, and no offset changed before the 1800s.
    const roughly = (time: number): number =>
      getTimezoneOffset(this.name, Math.min(Math.max(time, -1e13), 8e15));
    const offset = roughly(start - DAY);
    const steady = Object.is(offset, roughly(start + 2 * DAY));
    return steady ? { before: offset, after: offset, change: start + DAY } : this.#findChange(start);
  }

  #findChange(start: number): Day {
    const format = new Intl.DateTimeFormat('en-US', { timeZone: this.name, timeZoneName: 'longOffset' });
    const exactly = (time: number): number => {
      const [, sign, hours = 0, minutes = 0, seconds = 0] =
        /GMT(\D)(\d+):(\d+):?(\d*)/.exec(format.format(time)) ?? [];
      return (sign === '+' ? 1000 : -1000) * (+hours * 3600 + +minutes * 60 + +seconds);
    };
    let change = start + DAY;
    const before = exactly(start);
    const after = exactly(change);
    while (before !== after && change - start > 1) {
      const middle = Math.floor((start + change) / 2);
      if (exactly(middle) === before) start = middle;
      else change = middle;
    }
    return { before, after, change };
  }
}

export function toZone(name: unknown, subject: string): Zone {
  try {
    // date-fns-tz would accept an empty name.
    if (typeof name === 'string' && name) {
      const zone = new Zone(name);
      if (!Number.isNaN(zone.offsetAt(0))) return zone;
    }
  } catch {
    // Unknown to the host's Intl.
  }
  refuse(subject, name, "an IANA name such as 'Europe/Madrid', or an offset such as '+08:00'");
}
