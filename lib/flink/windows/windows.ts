import { show } from '../../base/show.js';
import type { Options } from '../../base/options.js';
import { parseInterval, parseSize, type Period } from '../../time/duration.js';
import { readAlignment, UTC, type Alignment } from './alignment.js';
import type { Rows } from '../input.js';
import { interval } from '../sql/intervals.js';
import { quote, quoteAll } from '../sql/syntax.js';
import { unsupported } from '../unsupported.js';

export const WINDOW_OPTIONS = ['size', 'slide', 'step', 'gap', 'offset', 'timeZone', 'weekStartsOn'];

/** A call of one of Flink's window table functions. */
export interface Windows {
  readonly name: 'TUMBLE' | 'HOP' | 'CUMULATE' | 'SESSION';
  /** The arguments after the table and its time column. */
  readonly intervals: readonly string[];
  readonly alignment: Alignment;
}

/** A length that an option gives, and its SQL. */
interface Length extends Period {
  readonly sql: string;
}

function checkLength(value: unknown, subject: string): Length {
  const period = parseSize(value, subject);
  if (period.unit === 'month') unsupported(subject, 'Flink has no windows of months or years');
  return { ...period, sql: interval(period.length, subject) };
}

function onGrid(options: Options, name: Windows['name'], lengths: Length[], alignment: Alignment): Windows {
  const intervals = lengths.map(({ sql }) => sql);
  if (alignment.offset) intervals.push(interval(alignment.offset, options.subject('offset')));
  return { name, intervals, alignment };
}

function tumble(options: Options): Windows {
  const size = options.required('size', checkLength);
  return onGrid(options, 'TUMBLE', [size], readAlignment(options, size, size.length));
}

function hop(options: Options): Windows {
  const size = options.required('size', checkLength);
  const slide = options.required('slide', checkLength);
  if (size.length % slide.length) {
    unsupported(options.subject('slide'), `there it must divide size (${show(options.values.size)})`);
  }
  return onGrid(options, 'HOP', [slide, size], readAlignment(options, slide, slide.length));
}

function cumulate(options: Options): Windows {
  const size = options.required('size', checkLength);
  const step = options.required('step', checkLength);
  return onGrid(options, 'CUMULATE', [step, size], readAlignment(options, size, step.length));
}

function session(options: Options): Windows {
  const subject = options.subject('gap');
  if (typeof options.values.gap === 'function') unsupported(subject, 'it is a function; give one duration');
  const gap = interval(options.required('gap', parseInterval), subject);
  return { name: 'SESSION', intervals: [gap], alignment: UTC };
}

/** The windows of any operator, told apart by the lengths that it was given. */
export function readWindows(options: Options): Windows {
  if (options.has('gap')) return session(options);
  if (options.has('slide')) return hop(options);
  return options.has('step') ? cumulate(options) : tumble(options);
}

/** The `FROM` clause of an input's rows, each beside its windows. Only sessions depend on the `key` columns. */
export function fromWindows({ rows, time }: Rows, windows: Windows, key: readonly string[]): string {
  const partitioned =
    windows.name === 'SESSION' && key.length ? `${rows} PARTITION BY (${quoteAll(key)})` : rows;
  const call = [partitioned, `DESCRIPTOR(${quote(time)})`, ...windows.intervals];
  return `FROM TABLE(${windows.name}(${call.join(', ')}))`;
}
