import { show } from '../base/errors.js';
import type { Options } from '../base/options.js';
import { parseDelay } from '../time/duration.js';
import { readAggregates, type Aggregate } from './aggregates.js';
import { readKeys, type Keys } from './keys.js';
import { as, checkField, instant, quote, select } from './syntax.js';
import { unsupported } from './unsupported.js';
import { readWindows, type Windows } from './windows.js';

/** A window operator, as far as Flink SQL can follow it. */
export interface Aggregation {
  readonly owner: string;
  /** Quoted. */
  readonly table: string;
  readonly time: string;
  readonly windows: Windows;
  readonly keys: Keys;
  readonly aggregates: readonly Aggregate[];
}

export const BOUNDS = ['window_start', 'window_end'];
/** The first columns of the finished query. */
export const INSTANT_BOUNDS = BOUNDS.map((bound) => as(instant(bound), bound));

const TRANSLATED = [
  'time',
  'key',
  'aggregate',
  'watermark',
  'scheduler',
  'size',
  'slide',
  'step',
  'gap',
  'offset',
  'timeZone',
  'weekStartsOn',
];
/** These concern the process that runs the operator, and change no result. */
const IGNORED = ['clock', 'limits'];

const ONCE = 'a window there fires once, at its end';
const REASONS: Readonly<Record<string, string>> = {
  allowedLateness: `${ONCE}; wait longer with watermark.outOfOrder, and remove it`,
  early: `${ONCE}; use cumulate for running values, or remove it`,
  trigger: `${ONCE}; remove it`,
  evictor: 'a window there keeps all its events; remove it',
  process: 'it is a function; remove it, and select from the query instead',
  emitEmpty: 'a window without events gives no row there; remove it',
  stagger: 'windows there are aligned; remove it',
  onLate: 'Flink drops late rows without a call; remove it',
  onInvalid: 'a row without a time fails the job there; remove it, and drop such events before the table',
};

function isDefault(options: Options, name: string): boolean {
  const value = options.values[name];
  if (name === 'allowedLateness') return !options.optional(name, parseDelay);
  return value === undefined || value === false || (name === 'stagger' && value === 'aligned');
}

/** Refuses whatever is not listed, so that an option added to the operators is never dropped silently. */
function checkOptions(options: Options): void {
  for (const name of Object.keys(options.values)) {
    if (TRANSLATED.includes(name) || IGNORED.includes(name) || isDefault(options, name)) continue;
    unsupported(options.subject(name), REASONS[name] ?? 'Flink has nothing like it; remove it');
  }
}

function checkTime(selector: unknown, subject: string): string {
  const field = checkField(selector, subject);
  if (field.includes('.')) unsupported(subject, `Flink takes ${show(field)} for a nested field; rename it`);
  return field;
}

export function readAggregation(options: Options, table: string): Aggregation {
  const windows = readWindows(options);
  checkOptions(options);
  const time = options.required('time', checkTime);
  return {
    owner: options.owner,
    table,
    time,
    windows,
    keys: readKeys(options),
    aggregates: readAggregates(options),
  };
}

/** The columns after the window's bounds. */
export const columnsOf = ({ keys, aggregates }: Aggregation): string[] => [
  ...keys.fields,
  ...aggregates.map(({ column }) => column),
];

/** Refuses a key field or an aggregate that shares its name with another column, `others` among them. */
export function checkColumns({ owner, keys, aggregates }: Aggregation, others: readonly string[]): void {
  const taken = new Set([...BOUNDS, ...others]);
  const claim = (column: string, option: string): void => {
    if (taken.has(column)) {
      unsupported(
        `${owner}: ${option}`,
        `the query would have two columns called ${show(column)}; rename one`,
      );
    }
    taken.add(column);
  };
  for (const field of keys.fields) claim(field, 'key');
  for (const { column } of aggregates) claim(column, 'aggregate');
}

const list = (fields: readonly string[]): string => fields.map(quote).join(', ');

/** Flink refuses a NULL without a type, and only the table knows a field's. */
const nullLike = (field: string): string => `CASE WHEN FALSE THEN MAX(${quote(field)}) END`;

function from({ table, time, windows }: Aggregation, partition: readonly string[]): string {
  const input = partition.length ? `${table} PARTITION BY (${list(partition)})` : table;
  const call = [`TABLE ${input}`, `DESCRIPTOR(${quote(time)})`, ...windows.intervals];
  return `FROM TABLE(${windows.name}(${call.join(', ')}))`;
}

/** The grouped query, with `bounds` as its first columns and `extras` as its last. */
export function aggregationQuery(
  aggregation: Aggregation,
  bounds: readonly string[],
  extras: readonly string[] = [],
): string {
  const { windows, keys, aggregates } = aggregation;
  const values = aggregates.map(({ expression, column }) => as(expression, column));
  const query = (
    fields: readonly string[],
    partition: readonly string[],
    groups: readonly string[],
  ): string =>
    select(
      [
        ...bounds,
        ...keys.fields.map((field) => as(fields.includes(field) ? quote(field) : nullLike(field), field)),
        ...values,
        ...extras,
      ],
      from(aggregation, partition),
      `GROUP BY ${[list(BOUNDS), ...groups].join(', ')}`,
    );

  if (windows.name === 'SESSION') {
    // Where a session ends depends on the key, so each set needs windows of its own.
    return keys.sets.map((set) => query(set, set, set.map(quote))).join('\nUNION ALL\n');
  }
  const sets = `GROUPING SETS (${keys.sets.map((set) => `(${list(set)})`).join(', ')})`;
  return query(keys.fields, [], keys.sets.length > 1 ? [sets] : keys.fields.map(quote));
}
