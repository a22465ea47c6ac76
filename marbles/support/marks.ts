import type { Ranked, WindowResult } from 'rxjs-event-time';
import type { Mark } from '../../scripts/marbles/figure.js';

type Result = WindowResult<unknown, unknown>;

const isResult = (value: unknown): value is Result => typeof value === 'object' && 'window' in (value ?? {});

/** An event shows its time, and its other fields as a note. */
export function eventMark(frame: number, event: unknown): Mark & { kind: 'event' } {
  const { time, ...rest } = event as { time: unknown };
  return { frame, kind: 'event', text: String(time), note: Object.values(rest).join(': ') || undefined };
}

const keyed = (key: unknown, text: string): string => (key === undefined ? text : `${String(key)}: ${text}`);

/** Events are shown by their times, as on the lanes above; a ranking takes a line for each place. */
function linesOf({ key, value }: Result): string[] {
  if (!Array.isArray(value)) return [keyed(key, String(value))];
  if (value.some(isResult))
    return (value as Ranked<unknown, unknown>[]).map(
      (row) => `${row.rank}. ${keyed(row.key, String(row.value))}`,
    );
  return [keyed(key, `{${value.map((event: { time: unknown }) => event.time).join(', ')}}`)];
}

const span = ({ start, end }: Result['window']): string => `[${start}, ${end})`.replaceAll('Infinity', '∞');

export function outputMark(frame: number, output: unknown): Mark {
  if (!isResult(output)) return eventMark(frame, output);
  const replaced = (output.replaces ?? []).map((window) => `replaces ${span(window)}`);
  return {
    frame,
    kind: 'result',
    window: span(output.window),
    lines: [...linesOf(output), ...replaced],
    timing: output.timing,
  };
}
