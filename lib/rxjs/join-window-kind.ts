import type { Options } from '../base/options.js';
import type { Fields } from '../base/selector.js';
import { chooseSessionStore, SESSION_END_OPTIONS } from '../sessions/choose-session-store.js';
import { CUMULATE_OPTIONS, cumulateStore } from '../windows/kinds/cumulate.js';
import { HOP_OPTIONS, hopStore } from '../windows/kinds/hop.js';
import { SESSION_OPTIONS } from '../windows/kinds/session.js';
import { TUMBLING_OPTIONS, tumblingStore } from '../windows/kinds/tumbling.js';
import { EVENT_TIME_OPTIONS } from '../windows/option-names.js';
import type { StoreFactory } from '../windows/window-run.js';

interface WindowKind {
  /** The names of the options that its own operator takes. */
  readonly options: readonly string[];
  readonly store: (options: Options) => StoreFactory;
}

/** The kind of window that a window join's options ask for, before they are checked. */
export function windowKindOf(options: unknown): WindowKind {
  const { gap, slide, step } = (options ?? {}) as Fields;
  const kind = (names: readonly string[], store: WindowKind['store']): WindowKind => ({
    options: [...names, ...EVENT_TIME_OPTIONS],
    store,
  });
  if (gap !== undefined) return kind([...SESSION_OPTIONS, ...SESSION_END_OPTIONS], chooseSessionStore);
  if (slide !== undefined) return kind(HOP_OPTIONS, hopStore);
  if (step !== undefined) return kind(CUMULATE_OPTIONS, cumulateStore);
  return kind(TUMBLING_OPTIONS, tumblingStore);
}
