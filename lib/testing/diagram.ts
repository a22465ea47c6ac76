import type { Marble } from './marbles.js';

export interface Row {
  readonly label: string;
  readonly marbles: readonly Marble[];
}

/** A longer silence is written as a time. */
const LONGEST_SILENCE = 30;

function silence(frames: number): string {
  if (frames > LONGEST_SILENCE || !Number.isInteger(frames)) return ` ${frames}ms `;
  return '-'.repeat(frames);
}

function cellAt(frame: number, { marbles }: Row): string {
  const symbols = marbles.filter((marble) => marble.frame === frame).map(({ symbol }) => symbol);
  return symbols.length > 1 ? `(${symbols.join('')})` : (symbols[0] ?? '');
}

const widthOf = (text: string): number => Array.from(text).length;

/** An ending, and the dashes, spaces and times that only the other rows need after it. */
const AFTER_ENDING = /([|#]\)?)(?:[- ]|[\d.]+ms)*$/;

const trimLine = (line: string): string => line.replace(AFTER_ENDING, '$1').trimEnd();

/**
 * Lines in marble syntax with each frame in one column, and a caret under the frame `marked`. A group that
 * is wider than the time up to the next symbol pushes it aside in every row; spaces, which take no time,
 * fill the others.
 */
export function drawRows(rows: readonly Row[], marked: number): string[] {
  const frames = [...new Set(rows.flatMap(({ marbles }) => marbles.map(({ frame }) => frame)))];
  frames.sort((a, b) => a - b);
  const margin = Math.max(...rows.map(({ label }) => label.length)) + 2;
  let lines = rows.map(({ label }) => label.padEnd(margin));
  let caret = '';
  let drawnUpTo = 0;

  for (const [index, frame] of frames.entries()) {
    lines = lines.map((line) => line + silence(Math.max(frame - drawnUpTo, 0)));
    if (frame === marked) caret = `${' '.repeat(widthOf(lines[0] ?? ''))}^`;
    const cells = rows.map((row) => cellAt(frame, row));
    const width = Math.max(...cells.map(widthOf));
    const nextFrame = frames[index + 1] ?? Infinity;
    const duration = Math.min(width, Math.floor(nextFrame - frame));
    lines = lines.map((line, row) => {
      const cell = cells[row] ?? '';
      const dashes = Math.max(duration - widthOf(cell), 0);
      return line + cell + '-'.repeat(dashes) + ' '.repeat(width - widthOf(cell) - dashes);
    });
    drawnUpTo = frame + duration;
  }
  return [...lines.map(trimLine), caret];
}
