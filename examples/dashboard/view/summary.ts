import { fill, find } from './dom.js';
import { count, seconds } from './format.js';
import { showConnection } from './notices.js';
import type { Panel, Scene } from './scene.js';

/** After so many milliseconds without a bid, the page says so: a dead feed must not look like a quiet market. */
const QUIET = 1500;

function showLastArrival({ now, lastArrival, clock }: Scene): void {
  if (lastArrival === undefined) {
    showConnection('quiet', 'Waiting for bids');
    return;
  }
  find('.masthead time', HTMLTimeElement).dateTime = new Date(lastArrival).toISOString();
  if (now - lastArrival < QUIET) showConnection('live', 'Live');
  else showConnection('quiet', `No bids since ${clock.time(lastArrival)}`);
}

export function summaryPanel(): Panel {
  const panel = find('#summary', HTMLElement);
  let last: Pick<Scene, 'now' | 'live' | 'counts'> | undefined;

  return (scene) => {
    const { now, watermark, counts, live } = scene;
    showLastArrival(scene);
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
