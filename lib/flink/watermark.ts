import type { Options } from '../base/options.js';
import { readPolicy } from '../watermarks/watermark-policy.js';
import { checkOptions, nestedOptions } from './operator-options.js';
import { shifted } from './sql/intervals.js';
import { quote } from './sql/syntax.js';
import { epochToTimestamp, type TimeColumn } from './time-column.js';
import { unsupported } from './unsupported.js';

export const WATERMARK_OPTIONS = ['watermark', 'scheduler'];

/** The `watermark` or `scheduler` option, in Flink's terms. */
export interface Watermark {
  /** What a table's column list needs for its event time. */
  readonly clauseFor: (time: TimeColumn) => string;
  readonly settings: Record<string, string>;
}

function trailing(column: string, outOfOrder: number, zone: string, subject: string): string {
  // A null watermark never moves, until the end of a bounded input fires every window.
  if (outOfOrder === Infinity) return 'CAST(NULL AS TIMESTAMP_LTZ(3))';
  // Flink's times are whole milliseconds, on which a fraction of one acts as a whole one.
  const delay = Math.ceil(outOfOrder);
  // Flink closes a window when its watermark reaches the last millisecond, not the end.
  if (zone === 'UTC') return shifted(column, -delay - 1, subject);
  // If the watermark rests on that millisecond, Flink 2.3.0 takes the next window to be of full length, and drops
  // the rows of one that a clock change shortens. Whole seconds close the same windows and never rest there.
  return `CAST(${shifted(column, -delay, subject)} AS TIMESTAMP_LTZ(0))`;
}

/** `zone` is the one on whose clock Flink cuts windows. */
export function readWatermark(options: Options, zone = 'UTC'): Watermark {
  const written = nestedOptions(options, 'watermark');
  checkOptions(written, ['outOfOrder', 'idleAfter', 'advanceWhenIdle', 'interval']);
  const { outOfOrder, idleAfter, advanceWhenIdle, interval } = readPolicy(options);

  const settings: Record<string, string> = { 'table.local-time-zone': zone };
  if (idleAfter !== undefined) {
    if (advanceWhenIdle) {
      unsupported(
        written.subject('idleAfter'),
        'time stands still there while all is idle; add advanceWhenIdle: false',
      );
    }
    settings['table.exec.source.idle-timeout'] = `${Math.ceil(idleAfter)} ms`;
  }
  if (interval !== undefined) settings['pipeline.auto-watermark-interval'] = `${Math.ceil(interval)} ms`;

  function clauseFor({ name, epoch }: TimeColumn): string {
    const column = quote(name);
    const expression = options.has('scheduler')
      ? 'SOURCE_WATERMARK()'
      : trailing(column, outOfOrder, zone, written.subject('outOfOrder'));
    const clause = `WATERMARK FOR ${column} AS ${expression}`;
    return epoch ? `${column} AS ${epochToTimestamp(epoch, zone)}, ${clause}` : clause;
  }
  return { clauseFor, settings };
}
