import { refuse } from '../base/errors.js';
import type { AnyResult, TimeWindow } from '../base/window.js';

export function checkResult(name: string, value: unknown): AnyResult {
  const window = (value as { window?: Partial<TimeWindow> } | null | undefined)?.window;
  if (typeof window?.start === 'number' && typeof window.end === 'number') return value as AnyResult;
  refuse(`${name}: its input`, value, "a window operator's results", 'INVALID_VALUE');
}

export const windowName = ({ start, end }: TimeWindow): string => `${start} ${end}`;

const STAGES = { early: 0, onTime: 1, late: 2 };

/** Whether a delayed row has been overtaken on the way by `held`, a later row of its key and window. */
export function isOvertaken(row: AnyResult, held: AnyResult | undefined): boolean {
  if (!held) return false;
  return STAGES[row.timing] < STAGES[held.timing] || (held.final && !row.final);
}
