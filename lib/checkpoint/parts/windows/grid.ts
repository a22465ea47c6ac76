// Tumbling, hop and cumulate windows lie on a grid, and the engine walks it from one boundary to the next.
// A stored boundary that is off the grid would derail that walk, so these shapes refuse it.
import type { Layout } from '../../../assigners/layout.js';
import { tumblingLayout } from '../../../assigners/tumbling.js';
import { at, optional, record, shape, type Shape } from '../../shapes.js';
import type { Restoring } from './store-format.js';

export interface GridShapes {
  /** The layout as it will be once it is restored. */
  readonly layout: Layout;
  readonly windowEnd: Shape<number>;
  readonly sliceStart: Shape<number>;
  /** Has to come before any other use of the run's own layout. */
  readonly restore: () => void;
}

const isWhole = (stored: unknown): stored is number => Number.isSafeInteger(stored);

const shiftShape = optional(shape<number>('whole milliseconds', isWhole));

/** The shift that `stagger` drew at the first event is the grid's only state. */
export const saveStagger = (layout: Layout | undefined): number | undefined => layout?.stagger?.shift;

export function readGrid(stored: unknown, own: Layout, { options }: Restoring): GridShapes {
  const shift = at('stagger', record(stored).stagger, shiftShape);
  const restoreInto = ({ stagger }: Layout): void => {
    if (stagger) stagger.shift = shift;
  };
  // A staggered layout fixes its shift when it is first used, so the checks get one of their own.
  const layout = own.stagger ? tumblingLayout(options)(() => 0) : own;
  restoreInto(layout);
  return {
    layout,
    windowEnd: shape("a window's end", (end) => isWhole(end) && layout.ends.floor(end) === end),
    sliceStart: shape(
      "a slice's start",
      (start) => isWhole(start) && layout.sliceStart(start) === start && !layout.isBetweenWindows(start),
    ),
    restore: () => restoreInto(own),
  };
}
