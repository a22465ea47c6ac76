import type { TimeWindow } from 'rxjs-event-time';

const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

export const count = (value: number): string => whole.format(value);
export const money = (value: number): string => `$${count(value)}`;
export const shortMoney = (value: number): string => `$${compact.format(value)}`;
export const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(1)} s`;

/** Writes instants as one zone's clock shows them. */
export class ZoneClock {
  readonly #time: Intl.DateTimeFormat;
  readonly #day: Intl.DateTimeFormat;

  constructor(timeZone: string) {
    this.#time = new Intl.DateTimeFormat('en-GB', { timeZone, timeStyle: 'medium' });
    this.#day = new Intl.DateTimeFormat('en-GB', { timeZone, day: 'numeric', month: 'short' });
  }

  time(instant: number): string {
    return this.#time.format(instant);
  }

  day(instant: number): string {
    return this.#day.format(instant);
  }

  window({ start, end }: TimeWindow): string {
    return `${this.time(start)}–${this.time(end).slice(-2)}`;
  }
}
