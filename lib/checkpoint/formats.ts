import type { Options } from '../base/options.js';
import type { PartFormat } from './format.js';

/** By the operator's name. */
const FORMATS: Record<string, PartFormat<never>> = {};

export function formatOf(options: Options): PartFormat<unknown> {
  const format = FORMATS[options.owner] as PartFormat<unknown> | undefined;
  return format ?? options.fail('checkpoint', 'comes from a release that does not know this operator');
}
