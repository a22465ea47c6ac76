import { fill, find } from './dom.js';
import { count, seconds } from './format.js';
import type { Panel, Scene } from './scene.js';

export function summaryPanel(): Panel {
  const panel = find('#summary', HTMLElement);
  let last: Pick<Scene, 'now' | 'live' | 'counts'> | undefined;

  return ({ now, watermark, counts, live }) => {
    const { fed, revising, dropped } = counts;
    fill(panel, {
      fed: count(fed),
      revising: count(revising),
      dropped: count(dropped),
      lag: Number.isFinite(watermark) ? seconds(now - watermark) : '–',
    });

    // The rate is measured, since a slow host gets less than the slider asks for.
    if (last?.counts !== counts) last = { now, live, counts };
    if (now - last.now < 1000) return;
    fill(panel, { rate: count((1000 * (live - last.live)) / (now - last.now)) });
    last = { now, live, counts };
  };
}
