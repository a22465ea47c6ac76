// Node's readline gives no byte offsets, and a restart needs one to go on from. This splits the bytes
// itself, and says of each line where the next one begins.

import { createHash } from 'node:crypto';
import { readSync } from 'node:fs';

/** How much of an input has been read. */
export interface Offset {
  readonly bytes: number;
  readonly lines: number;
}

export interface Line {
  /** Undefined for a line that is too long to hold. */
  readonly text: string | undefined;
  readonly end: Offset;
  /** False for a last line with no newline, which its writer may not have finished. */
  readonly isWhole: boolean;
}

export const START: Offset = { bytes: 0, lines: 0 };
export const MOST_LINE_BYTES = 1_000_000;
const NEWLINE = 0x0a;
const FINGERPRINT_BYTES = 1024;

export async function* readLines(input: AsyncIterable<Buffer>, from: Offset): AsyncGenerator<Line> {
  let end = from;
  let pieces: Buffer[] = [];
  let length = 0;

  function add(piece: Buffer): void {
    length += piece.length;
    if (length <= MOST_LINE_BYTES) pieces.push(piece);
  }

  function takeLine(isWhole: boolean): Line {
    const text = length <= MOST_LINE_BYTES ? Buffer.concat(pieces).toString() : undefined;
    end = { bytes: end.bytes + length, lines: end.lines + 1 };
    pieces = [];
    length = 0;
    return { text, end, isWhole };
  }

  for await (const chunk of input) {
    let rest = chunk;
    for (let newline = rest.indexOf(NEWLINE); newline >= 0; newline = rest.indexOf(NEWLINE)) {
      add(rest.subarray(0, newline + 1));
      rest = rest.subarray(newline + 1);
      yield takeLine(true);
    }
    add(rest);
  }
  if (length > 0) yield takeLine(false);
}

/** A hash of what lies just before an offset. It tells a file that has grown from one that was replaced. */
export function fingerprintOf(file: number, { bytes }: Offset): string {
  const before = Buffer.alloc(Math.min(bytes, FINGERPRINT_BYTES));
  readSync(file, before, { position: bytes - before.length });
  return createHash('sha256').update(before).digest('base64');
}
