import type { WindowResult } from 'rxjs-event-time';
import { createChart } from './chart.js';
import { fill, find } from './dom.js';
import { count, money } from './format.js';
import { colour } from './palette.js';
import type { Panel, Scene } from './scene.js';
import { showStatus, STATUSES, statusOf } from './status.js';

const DOTTED = STATUSES.filter((status) => status !== 'final');

/** A line through each window's total at its end, dashed where it is early, under the newest total. */
function totalsLine<V>(
  panel: HTMLElement,
  totalOf: (value: V) => number,
): (scene: Scene, rows: WindowResult<undefined, V>[]) => void {
  const chart = createChart(panel, {
    series: [
      { stroke: () => colour('final'), fill: () => colour('wash'), width: 1.5, points: { show: false } },
      { stroke: () => colour('early'), dash: [4, 4], width: 1.5, points: { show: false } },
      ...DOTTED.map((status) => ({
        paths: () => null,
        stroke: () => colour(status),
        points: { show: true, size: 5, width: 1, fill: () => colour(status === 'early' ? 'card' : status) },
      })),
    ],
  });

  return (scene, rows) => {
    const totals = (shows: (row: WindowResult<undefined, V>, index: number) => boolean): (number | null)[] =>
      rows.map((row, index) => (shows(row, index) ? totalOf(row.value) : null));
    chart(scene, [
      rows.map(({ window }) => window.end),
      totals((row) => row.timing !== 'early'),
      totals((row, index) => (rows[index + 1] ?? row).timing === 'early'),
      ...DOTTED.map((status) => totals((row) => statusOf(row, scene) === status)),
    ]);

    const newest = rows.at(-1);
    fill(panel, { headline: newest ? money(totalOf(newest.value)) : '–' });
    showStatus(find('.figure', HTMLElement, panel), newest && statusOf(newest, scene));
  };
}

export function trailingPanel(): Panel {
  const draw = totalsLine<number>(find('#trailing', HTMLElement), (total) => total);
  return (scene) => draw(scene, scene.trailing);
}

export function todayPanel(): Panel {
  const panel = find('#today', HTMLElement);
  const note = find('.note', HTMLElement, panel);
  const draw = totalsLine<{ total: number }>(panel, ({ total }) => total);
  return (scene) => {
    const rows = scene.today;
    draw(scene, rows);
    const newest = rows.at(-1);
    note.hidden = !newest;
    const since = newest?.value.since;
    fill(panel, {
      day: newest ? scene.clock.day(newest.window.start) : '',
      bids: count(newest?.value.bids ?? 0),
      since: since === undefined ? '–' : scene.clock.time(since),
    });
  };
}
