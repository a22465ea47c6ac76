import { triggers } from 'rxjs-event-time';
import { describe } from 'vitest';

const keepsAll = { before: <Events>(events: Events): Events => events };

/** Options that change how the engine holds a window's state, and must change nothing else. */
export interface Store {
  evictor?: typeof keepsAll;
  trigger?: ReturnType<typeof triggers.watermark<unknown>>;
}

const UNTRIGGERED: Record<string, Store> = {
  'by default': {},
  'with an evictor that keeps everything': { evictor: keepsAll },
};

const across =
  (stores: Record<string, Store>) =>
  (topic: string, specs: (store: Store) => void): void => {
    for (const [how, store] of Object.entries(stores)) describe(`${topic}, ${how}`, () => specs(store));
  };

/** Runs specs on slices, on panes, and on panes with the default trigger written out. */
export const inEachStore = across({
  ...UNTRIGGERED,
  'with triggers.watermark()': { trigger: triggers.watermark() },
});

/** Runs specs on slices and on panes, for options that exclude a trigger. */
export const inSlicesAndPanes = across(UNTRIGGERED);
