/**
 * Windows of windows. The inner query becomes the outer one's input, with `window_time` as its event time. That
 * column is a window's last millisecond, as `windowTime` is, and Flink too passes the inner watermark on behind it.
 */
import type { Options } from '../../base/options.js';
import { at, queryRows, type Column, type Input } from '../input.js';
import { as, quote } from '../sql/syntax.js';
import { unsupported } from '../unsupported.js';
import { readWatermark } from '../watermark.js';
import {
  BOUNDS,
  claimColumns,
  groupedQuery,
  readAggregation,
  resultColumns,
  type Aggregation,
} from './aggregation.js';
import { pathOf } from './selector-path.js';
import { readWindows } from './windows.js';

/** The columns of what a selector picks from an aggregation's results. */
export function pickedColumns(inner: Aggregation, selector: unknown, subject: string): Column[] {
  const columns = resultColumns(inner);
  const path = pathOf(selector, columns);
  if (path?.length) return at(path, columns);
  const choices = columns.map((column) => `result.${column.path.join('.')}`);
  unsupported(
    subject,
    `it must be 'key', 'value' or a function that does nothing but read one of ${choices.join(', ')}`,
  );
}

function innerResults(inner: Aggregation): Input {
  const time = claimColumns(inner).fresh('inner_time');
  const query = groupedQuery(inner, {
    before: [as(quote('window_time'), time)],
    windowColumns: [...BOUNDS, 'window_time'],
  });
  const isRolledUp = ({ name }: Column): boolean =>
    inner.keys.columns.some((key) => key.name === name) &&
    !inner.keys.sets.every((set) => set.includes(name));
  return {
    ...queryRows(query, time),
    columnsOf(selector, subject, use) {
      // The key of an unkeyed result is one value, undefined, which needs no column.
      if (use === 'key' && selector === 'key' && !inner.keys.columns.length) return [];
      const columns = pickedColumns(inner, selector, subject);
      if (use === 'key' && columns.some(isRolledUp)) {
        unsupported(
          subject,
          'a rolled-up field and a null one are both NULL there; translate each grouping set alone',
        );
      }
      return columns;
    },
  };
}

/** Reads a window operator that follows another. */
export function readOuterAggregation(options: Options, inner: Aggregation): Aggregation {
  // An outer window follows the inner one's watermark, so its own is read only for what must be refused.
  readWatermark(options);

  const windows = readWindows(options);
  const innerZone = inner.windows.alignment.zone;
  const outerZone = windows.alignment.zone;
  if (innerZone !== outerZone) {
    unsupported(
      options.subject('timeZone'),
      `Flink cuts all of a query's windows in one zone, but these need ${outerZone} and the inner ones ${innerZone}; use a fixed offset such as '+01:00'`,
    );
  }
  return readAggregation(options, innerResults(inner), windows);
}
