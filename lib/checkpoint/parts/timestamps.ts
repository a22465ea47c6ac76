import type { TimestampAssigner } from '../../time/timestamp-assigner.js';
import type { Restore } from '../format.js';
import { flag, optional } from '../shapes.js';

/**
 * True if the subscription has taken a string of digits as a count since the epoch, after which it takes
 * ambiguous ones such as '20250603' as counts too. Otherwise nothing is stored.
 */
export function saveTimestamps(assigner: TimestampAssigner | undefined): true | undefined {
  return assigner?.hasTakenEpochDigits ? true : undefined;
}

export function prepareTimestamps(stored: unknown, assigner: TimestampAssigner | undefined): Restore {
  const hasTakenEpochDigits = optional(flag)(stored) ?? false;
  return () => {
    if (assigner) assigner.hasTakenEpochDigits = hasTakenEpochDigits;
  };
}
