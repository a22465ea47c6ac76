// A ranking that a straggler has revised is `'late'`, like one revised by a late event. An outer window
// reports the first as late and refuses the second, so it has to tell them apart, and a result has no field
// for that. Corrections are therefore listed here, by their `window` object, which a copy of a row keeps.
import { globalState } from '../base/global-state.js';
import type { AnyResult, TimeWindow } from '../base/window.js';

const corrections = /* @__PURE__ */ globalState('corrections/1', () => new WeakSet<TimeWindow>());

export function markAsCorrection(ranking: AnyResult): void {
  corrections().add(ranking.window);
}

export function isCorrection(row: AnyResult): boolean {
  return row.timing === 'late' && corrections().has(row.window);
}
