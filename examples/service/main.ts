// Reads sales as NDJSON, and writes each shop's total for each minute. See README.md in this folder.

import { createReadStream, openSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Subject } from 'rxjs';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import { fingerprintOf, readLines, START, type Line, type Offset } from './lines.js';
import { totalsOf } from './sales.js';
import { readState, writeState } from './state-file.js';

const USAGE = 'Usage: main.ts [sales.ndjson] [--state FILE]';
const SAVE_EVERY_MS = 1000;

/** Where a file was left. Standard input has no position, as it cannot be read again. */
type Position = Offset & { readonly fingerprint: string };

function writeLine(stream: NodeJS.WriteStream, value: unknown): void {
  stream.write(`${JSON.stringify(value)}\n`);
}

/** Resolves once all that was written so far has left the process. */
function flushed(stream: NodeJS.WriteStream): Promise<void> {
  return new Promise((resolve, reject) => stream.write('', (error) => (error ? reject(error) : resolve())));
}

function fail(error: unknown): never {
  writeLine(process.stderr, { error: error instanceof Error ? error.message : error });
  process.exit(1);
}

/** A file that is not the one that was left, as after a rotation, is read from its start. */
function offsetIn(file: number, position: Position | undefined): Offset {
  return position && position.fingerprint === fingerprintOf(file, position) ? position : START;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { state: { type: 'string' } },
    allowPositionals: true,
  });
  if (positionals.length > 1) throw new Error(USAGE);
  const [path] = positionals;
  const statePath = values.state;

  const checkpoint = new Checkpoint<Position>(statePath && readState(statePath));
  const file = path === undefined ? undefined : openSync(path, 'r');
  let offset = file === undefined ? START : offsetIn(file, checkpoint.position);
  const input =
    file === undefined
      ? process.stdin
      : createReadStream('', { fd: file, start: offset.bytes, autoClose: false });

  const lines$ = new Subject<Line>();
  totalsOf(lines$, checkpoint, (problem) => writeLine(process.stderr, problem)).subscribe({
    next: (total) => writeLine(process.stdout, total),
    error: fail,
  });

  let hasUnsavedLines = false;
  let lastSave = Promise.resolve();
  function save(): Promise<void> {
    if (statePath === undefined || !hasUnsavedLines) return lastSave;
    hasUnsavedLines = false;
    const position = file === undefined ? undefined : { ...offset, fingerprint: fingerprintOf(file, offset) };
    const snapshot = checkpoint.save(position);
    // The output goes first. A crash between the two repeats some totals, and the other order would lose them.
    const output = [lastSave, flushed(process.stdout), flushed(process.stderr)];
    lastSave = Promise.all(output).then(() => writeState(statePath, snapshot));
    return lastSave;
  }

  const stopping = new AbortController();
  function stop(): void {
    stopping.abort();
    void save().then(() => process.exit());
  }

  setInterval(() => void save(), SAVE_EVERY_MS).unref();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);

  let unfinished: Line | undefined;
  for await (const line of readLines(input, offset)) {
    if (stopping.signal.aborted) return;
    if (!line.isWhole) {
      unfinished = line;
      break;
    }
    lines$.next(line);
    offset = line.end;
    hasUnsavedLines = true;
    if (process.stdout.writableNeedDrain) await flushed(process.stdout);
  }

  // Saved before the open minutes are flushed, so that they can still grow if the file does.
  await save();
  if (unfinished) lines$.next(unfinished);
  lines$.complete();
}

process.on('uncaughtException', fail);
await main();
