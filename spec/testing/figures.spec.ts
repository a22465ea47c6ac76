import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tumblingEventTime } from 'rxjs-event-time';
import { describe, expect, it, onTestFinished } from 'vitest';
import { figure } from '../../marbles/support/figure.js';
import { draw } from '../../scripts/marbles/draw.js';
import type { Figure } from '../../scripts/marbles/figure.js';
import { differences, drawAll, update } from '../../scripts/marbles/folder.js';

const sample = (name: string, text = '2'): Figure => ({
  name,
  caption: text,
  title: text,
  inputLanes: [{ label: text, marks: [{ frame: 1, kind: 'event', text, note: text }] }],
  outputLanes: [
    { label: 'results', marks: [{ frame: 3, kind: 'result', window: text, lines: [text], timing: 'late' }] },
  ],
});

describe('The figures of the docs', () => {
  it('hold what their spec saw', (context) => {
    figure({ name: 'sample', caption: '' }, ({ events, watermarks, expectWindows, onLate }) => {
      const scheduler = watermarks('--w', { w: 10 });
      const source = events('-a-b-#', { a: 2, b: 3 });
      const results = source.pipe(tumblingEventTime({ size: 10, time: 'time', scheduler, onLate }));
      expectWindows(results).toBe('--p--#', { p: '[0,10) [a]' });
    })(context);

    const { inputLanes, outputLanes } = context.task.meta.figure as Figure;
    const error = { frame: 5, kind: 'error' };
    expect([...inputLanes, ...outputLanes].map(({ marks }) => marks)).toEqual([
      [{ frame: 1, kind: 'event', text: '2' }, { frame: 3, kind: 'event', text: '3' }, error],
      [{ frame: 2, kind: 'watermark', text: '10' }],
      [{ frame: 2, kind: 'result', window: '[0, 10)', lines: ['{2}'], timing: 'onTime' }, error],
      [{ frame: 3, kind: 'event', text: '3', dropped: true }],
    ]);
  });

  it('keep text as text', () => {
    const svg = draw(sample('sample', '<b>&'));
    expect(svg).not.toContain('<b>');
    expect(svg).toContain('&#60;b&#62;&#38;');
  });

  it('are found missing, stale or orphaned until they are updated', () => {
    const folder = mkdtempSync(join(tmpdir(), 'figures-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    update(folder, drawAll([sample('kept'), sample('changed'), sample('gone')]));
    writeFileSync(join(folder, 'notes.txt'), '');

    const files = drawAll([sample('kept'), sample('changed', '3'), sample('new')]);
    expect(differences(folder, files)).toEqual([
      { file: 'changed.svg', problem: 'stale' },
      { file: 'gone.svg', problem: 'orphaned' },
      { file: 'new.svg', problem: 'missing' },
    ]);
    update(folder, files);
    expect(differences(folder, files)).toEqual([]);
    expect(readdirSync(folder).sort()).toEqual(['changed.svg', 'kept.svg', 'new.svg', 'notes.txt']);
  });

  it('may share a name only if they are the same', () => {
    expect(drawAll([sample('one'), sample('one')]).size).toBe(1);
    expect(() => drawAll([sample('one'), sample('one', '3')])).toThrow("Two specs draw 'one' differently");
  });

  it('need a name that is a plain file name', () => {
    expect(() => drawAll([sample('a/b')])).toThrow('lower-case letters');
  });
});
