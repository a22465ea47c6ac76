/**
 * Flink cuts all the windows of a query on the clock of one zone, `table.local-time-zone`, and with most zones
 * Flink 2.3.0 drops rows or cuts elsewhere than the operators. This file finds a zone and an offset that do give the
 * operator's boundaries. Days in Tokyo become days in UTC with an offset of 15 hours. Days in New York keep their
 * zone. Minutes of a day in New York are refused, since Flink cannot tell the two passes of a repeated hour apart.
 */
import { readCalendar } from '../../assigners/calendar.js';
import { Options } from '../../base/options.js';
import { DAY, type Period } from '../../time/duration.js';
import { toZone, type Zone } from '../../time/zone.js';
import { clockChanges, type ClockChange } from './clock-changes.js';
import { unsupported } from '../unsupported.js';

/** What puts Flink's window boundaries where the operator's are. */
export interface Alignment {
  /** The zone on whose clock Flink cuts windows. */
  readonly zone: string;
  /** From zero to just under the period. */
  readonly offset: number;
  /** The last past clock change that this does not reproduce, if any. */
  readonly since?: number;
}

export const UTC: Alignment = { zone: 'UTC', offset: 0 };

const SECOND = 1000;
const HOUR = 3_600_000;
const YEAR = 366 * DAY;
const HISTORY_START = Date.UTC(2000, 0);
/** Later than any change that the time zone database lists by date, so only a yearly rule reaches it. */
const FAR_FUTURE = Date.UTC(2100, 0);

const modulo = (value: number, period: number): number => ((value % period) + period) % period;

/** Whether boundaries at `offset` plus multiples of `period` in UTC are the zone's on both sides of a change. */
function keepsToUtcGrid({ at, before, after }: ClockChange, period: number, offset: number): boolean {
  return (after - before) % period === 0 && (at - offset) % period === 0;
}

/**
 * Whether Flink, which groups events by what the zone's clock reads, cuts where the operator does. It cannot
 * tell the two passes of a repeated reading apart, and it closes a window near a change on time only if that
 * is a change of an hour, on the hour.
 */
function readsAsFlinkDoes({ at, before, after }: ClockChange, period: number, offset: number): boolean {
  // The readings that the change skips or repeats.
  const first = at + Math.min(before, after);
  const last = at + Math.max(before, after);
  const boundaryAfter = (reading: number): number => reading + period - modulo(reading - offset, period);
  const isOneHourOnTheHour = last - first === HOUR && at % HOUR === 0;
  if (!isOneHourOnTheHour) return boundaryAfter(first - HOUR) > last;
  if (period <= HOUR) return false;
  const repeatsBoundary = after < before && period < DAY && boundaryAfter(first - 1) === first;
  return !repeatsBoundary && boundaryAfter(first) >= last;
}

/** A query is for the events to come, so the changes of the next year choose how it is aligned. */
function alignInZone(zone: Zone, period: number, step: number, offset: number, subject: string): Alignment {
  const now = Date.now();
  const changes = clockChanges(zone, HISTORY_START, now + YEAR);
  const lastMisfit = (fits: (change: ClockChange) => boolean): number | undefined =>
    changes.filter((change) => !fits(change)).at(-1)?.at;
  const isPast = (time: number | undefined): boolean => time === undefined || time <= now;

  // UTC comes first: Flink 2.3.0 drops rows when its zone is another one without daylight time.
  const utcOffset = modulo(offset - zone.offsetAt(now), period);
  const utcSince = lastMisfit((change) => keepsToUtcGrid(change, period, utcOffset));
  if (isPast(utcSince)) return { zone: 'UTC', offset: utcOffset, since: utcSince };

  const instead = "use a fixed offset such as '+01:00'";
  if (!clockChanges(zone, FAR_FUTURE, FAR_FUTURE + YEAR).length) {
    unsupported(subject, `Flink drops rows in a zone whose clock changes follow no yearly rule; ${instead}`);
  }
  // The watermark that keeps Flink from dropping rows in such a zone moves by whole seconds.
  if (step % SECOND !== 0 || offset % SECOND !== 0) {
    unsupported(
      subject,
      `in a zone with daylight time, windows must start and end on whole seconds; ${instead}`,
    );
  }
  const since = lastMisfit((change) => readsAsFlinkDoes(change, step, offset));
  if (!isPast(since)) {
    unsupported(
      subject,
      `a window boundary falls where the clock changes, and Flink would cut it elsewhere; move the boundaries or ${instead}`,
    );
  }
  // Java is strict about letter case, and knows fewer aliases.
  const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: zone.name }).resolvedOptions();
  return { zone: timeZone, offset, since };
}

/** Windows start once a `period` and end once a `step`, which divides it. */
export function readAlignment(options: Options, period: Period, step: number): Alignment {
  const { offset, weekStartsOn } = options.values;
  const zoneless = new Options(options.owner, { offset, weekStartsOn }, ['offset', 'weekStartsOn']);
  const grid = readCalendar(zoneless, period)(period);
  const onClock = modulo(grid.floor(0), period.length);
  const zone = options.optional('timeZone', toZone);
  if (!zone) return { ...UTC, offset: onClock };
  return alignInZone(zone, period.length, step, onClock, options.subject('timeZone'));
}

/** A comment to open a query with, if some of its windows are right only from a date on. */
export function caveatOf(alignments: readonly Alignment[]): string {
  const dates = alignments.flatMap(({ since }) => since ?? []);
  if (!dates.length) return '';
  const day = new Date(Math.max(...dates)).toISOString().slice(0, 'YYYY-MM-DD'.length);
  return `/* Right for windows that start after ${day}; until then the time zone had other rules. */\n`;
}
