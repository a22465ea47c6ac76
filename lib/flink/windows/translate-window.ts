import type { Options } from '../../base/options.js';
import type { FlinkSql } from '../flink-sql.js';
import { tableInput } from '../input.js';
import type { Table } from '../table.js';
import { readTimeColumn } from '../time-column.js';
import { readWatermark } from '../watermark.js';
import { readAggregation } from './aggregation.js';
import { caveatOf } from './alignment.js';
import { bestEventsQuery, readBestEvents } from './best-events.js';
import { checkNoFollowers, checkWindowOptions, followedQuery } from './followers.js';
import { readWindows } from './windows.js';

/** Translates a window operator over a table, and the operators behind it. */
export function translateWindow(options: Options, table: Table, followers: readonly Options[]): FlinkSql {
  checkWindowOptions(options);
  const windows = readWindows(options);
  const time = readTimeColumn(options);
  const watermark = readWatermark(options, windows.alignment.zone);

  const best = readBestEvents(options);
  if (best) checkNoFollowers(followers, "a window's best events");
  const query = best
    ? caveatOf([windows.alignment]) + bestEventsQuery(options, best, table, time, windows)
    : followedQuery(readAggregation(options, tableInput(table, time), windows), followers);
  return { query, watermark: watermark.clauseFor(time), settings: watermark.settings };
}
