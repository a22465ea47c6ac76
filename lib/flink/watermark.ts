import type { Options } from '../base/options.js';
import { readPolicy } from '../watermarks/watermark-policy.js';
import { UTC, type Alignment } from './alignment.js';
import { interval, quote } from './syntax.js';
import { unsupported } from './unsupported.js';

/** The `watermark` or `scheduler` option, in Flink's terms. */
export interface Watermark {
  readonly clause: string;
  readonly settings: Record<string, string>;
}

function trailing(column: string, outOfOrder: number, { zone }: Alignment, subject: string): string {
  // A null watermark never moves, until the end of a bounded input fires every window.
  if (outOfOrder === Infinity) return 'CAST(NULL AS TIMESTAMP_LTZ(3))';
  const behind = (delay: number): string => (delay ? `${column} - ${interval(delay, subject)}` : column);
  // Flink's times are whole milliseconds, on which a fraction of one acts as a whole one.
  const delay = Math.ceil(outOfOrder);
  // Flink closes a window when its watermark reaches the last millisecond, not the end.
  if (zone === UTC.zone) return behind(delay + 1);
  // If the watermark rests on that millisecond, Flink 2.3.0 takes the next window to be of full length, and drops
  // the rows of one that a clock change shortens. Whole seconds close the same windows and never rest there.
  return `CAST(${behind(delay)} AS TIMESTAMP_LTZ(0))`;
}

export function readWatermark(options: Options, time: string, alignment: Alignment): Watermark {
  const policy = readPolicy(options);
  const subject = (name: string): string => options.subject(`watermark.${name}`);
  if (policy.partitionOf) {
    unsupported(
      subject('partitionBy'),
      'Flink keeps a watermark for each split of a source, not for a field',
    );
  }
  if (policy.maxAhead !== undefined) {
    unsupported(
      subject('maxAhead'),
      'every row there moves the watermark; drop such events before the table',
    );
  }

  const settings: Record<string, string> = {};
  if (policy.idleAfter !== undefined) {
    if (policy.advanceWhenIdle) {
      unsupported(
        subject('idleAfter'),
        'time stands still there while all is idle; add advanceWhenIdle: false',
      );
    }
    settings['table.exec.source.idle-timeout'] = `${Math.ceil(policy.idleAfter)} ms`;
  }
  if (policy.interval !== undefined) {
    settings['pipeline.auto-watermark-interval'] = `${Math.ceil(policy.interval)} ms`;
  }

  const expression = options.has('scheduler')
    ? 'SOURCE_WATERMARK()'
    : trailing(quote(time), policy.outOfOrder, alignment, subject('outOfOrder'));
  return { clause: `WATERMARK FOR ${quote(time)} AS ${expression}`, settings };
}
