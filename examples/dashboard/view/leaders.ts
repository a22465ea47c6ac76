import { fill, find, repeat } from './dom.js';
import { money } from './format.js';
import type { Panel } from './scene.js';
import { showStatus, statusOf } from './status.js';

export function leadersPanel(): Panel {
  const boards = find('#leaders .boards', HTMLElement);
  return (scene) => {
    repeat(boards, '#board', scene.leaders, (board, ranking) => {
      const best = ranking.value[0]?.value ?? 1;
      fill(board, { window: scene.clock.window(ranking.window) });
      showStatus(board, statusOf(ranking, scene));
      repeat(find('ol', HTMLElement, board), '#leader', ranking.value, (line, { rank, key, value }) => {
        fill(line, { rank: String(rank), supplier: key, total: money(value) });
        line.style.setProperty('--share', `${Math.round((100 * value) / best)}%`);
      });
    });
  };
}
