import { defer, merge, switchMap, tap } from 'rxjs';
import { bindControls } from './controls.js';
import { bidsAfter } from './feed.js';
import { readSuppliers } from './market.js';
import { createPipeline } from './pipeline.js';
import { restore, saveOnLeaving, startAfresh } from './storage.js';
import { showFault, showStorageWarning } from './view/notices.js';
import { createPainter } from './view/painter.js';
import { noProgress, scenesOf } from './view/scene.js';

defer(() => {
  const suppliers = readSuppliers(location.search);
  const { feedSettings, pipelineSettings$ } = bindControls();
  return pipelineSettings$.pipe(
    // An operator's options are fixed, so new settings mean a new pipeline. `switchMap` frees the old one.
    switchMap((settings, index) => {
      const { checkpoint, progress = noProgress() } =
        index === 0 ? restore(showStorageWarning) : startAfresh();
      const bids$ = bidsAfter(progress.lastArrival, suppliers, feedSettings);
      const pipeline = createPipeline(bids$, settings, checkpoint);
      return merge(
        scenesOf(pipeline, settings, progress),
        saveOnLeaving(checkpoint, progress, showStorageWarning),
      );
    }),
    tap(createPainter(suppliers)),
  );
}).subscribe({ error: showFault });
