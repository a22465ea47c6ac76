import { defer, switchMap, tap } from 'rxjs';
import { bindControls } from './controls.js';
import { Feed } from './feed.js';
import { readSuppliers } from './market.js';
import { createPipeline } from './pipeline.js';
import { find } from './view/dom.js';
import { createPainter } from './view/painter.js';
import { scenesOf } from './view/scene.js';

function showFault(error: unknown): void {
  const fault = find('#fault', HTMLElement);
  fault.textContent = error instanceof Error ? error.message : String(error);
  fault.hidden = false;
}

defer(() => {
  const suppliers = readSuppliers(location.search);
  const { feedSettings, pipelineSettings$ } = bindControls();
  const feed = new Feed(suppliers, feedSettings);
  return pipelineSettings$.pipe(
    // An operator's options are fixed, so new settings mean a new pipeline. `switchMap` frees the old one.
    switchMap((settings) => scenesOf(createPipeline(feed.bids$, settings), settings)),
    tap(createPainter(suppliers)),
  );
}).subscribe({ error: showFault });
