import { tumblingEventTime } from 'rxjs-event-time';
import { afterEach, beforeEach, vi } from 'vitest';
import { drive } from '../support/drive.js';

/** What one subscription makes of each timestamp: the time that an aggregator is given, or the error. */
export function readAll(timestamps: unknown[], options: object = {}): any[] {
  const readings: unknown[] = [];
  const operator = tumblingEventTime<any, number>({
    size: '1000y',
    time: 'at',
    watermark: { outOfOrder: Infinity },
    aggregate: { create: () => 0, add: (_, __, time) => readings.push(time), result: () => 0 },
    onInvalid: (_, error) => readings.push(error),
    ...options,
  });
  const run = drive(operator).send(...timestamps.map((at) => ({ at })));
  run.subscription.unsubscribe();
  if (run.error) throw run.error;
  return readings;
}

export const read = (timestamp: unknown, options?: object): any => readAll([timestamp], options)[0];

/** The messages given to `console.warn` in the running test. */
export function collectWarnings(): string[] {
  const warnings: string[] = [];
  beforeEach(() => {
    warnings.length = 0;
    vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
  });
  afterEach(() => vi.mocked(console.warn).mockRestore());
  return warnings;
}

/** 08:05 UTC on 15 April 2020. */
export const AT = Date.UTC(2020, 3, 15, 8, 5);
