import type { Ranking } from '../pipeline.js';
import { fill, find, repeat } from './dom.js';
import { money } from './format.js';
import type { Panel, Scene } from './scene.js';
import { showStatus, statusOf } from './status.js';

function showBoard(board: HTMLElement, ranking: Ranking | undefined, scene: Scene): void {
  // A supplier with no bid in the window is ranked with 0.
  const leaders = ranking?.value.filter(({ value }) => value > 0) ?? [];
  const best = leaders[0]?.value ?? 1;
  fill(board, { window: ranking ? scene.clock.window(ranking.window) : '–' });
  showStatus(board, ranking && statusOf(ranking, scene));
  repeat(find('ol', HTMLElement, board), '#leader', leaders, (line, { rank, key, value }) => {
    fill(line, { rank: String(rank), supplier: key, total: money(value) });
    line.style.setProperty('--share', `${Math.round((100 * value) / best)}%`);
  });
}

export function leadersPanel(): Panel {
  const trailing = find('#trailing-leaders', HTMLElement);
  const closed = find('#closed-leaders', HTMLElement);
  return (scene) => {
    showBoard(trailing, scene.trailingLeaders.at(-1), scene);
    showBoard(closed, scene.closedLeaders.at(-1), scene);
  };
}
