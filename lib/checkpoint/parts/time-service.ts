// The stored form of where an operator's time comes from. That may change between a save and a restore, as
// from `watermark` to `scheduler`, so each field is optional and is used only by a service that has its like.
import type { TimeService } from '../../watermarks/time-service.js';
import type { Restore } from '../format.js';
import { compact, fields, optional } from '../shapes.js';
import { prepareTimestamps, saveTimestamps } from './timestamps.js';
import { prepareWatermark, saveWatermark } from './watermark.js';

export function saveTimeService({ generator, timestamps }: TimeService): unknown {
  return compact({
    input: generator && saveWatermark(generator),
    hasTakenEpochDigits: saveTimestamps(timestamps),
  });
}

/** The listener calls the service's `resume` once it has been restored itself. */
export function prepareTimeService(stored: unknown, { generator, timestamps }: TimeService): Restore {
  const restores = fields({
    input: optional((input) => generator && prepareWatermark(input, generator)),
    hasTakenEpochDigits: (taken) => prepareTimestamps(taken, timestamps),
  })(stored);
  return () => {
    restores.input?.();
    restores.hasTakenEpochDigits();
  };
}
