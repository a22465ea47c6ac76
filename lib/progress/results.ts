import { refuse } from '../base/errors.js';
import type { AnyResult, TimeWindow } from '../base/window.js';

export function checkResult(name: string, value: unknown): AnyResult {
  const { window } = (value ?? {}) as { window?: Partial<TimeWindow> };
  const valid = typeof window?.start === 'number' && typeof window.end === 'number';
  return valid
    ? (value as AnyResult)
    : refuse(`${name}: its input`, value, "a window operator's results", 'INVALID_VALUE');
}

export const windowName = ({ start, end }: TimeWindow): string => `${start} ${end}`;
