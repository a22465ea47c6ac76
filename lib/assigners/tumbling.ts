import type { Options } from '../base/options.js';
import { parseOffset, parseSize } from '../time/duration.js';
import type { Grid } from '../time/grid.js';
import { readCalendar } from './calendar.js';
import { Layout, type LayoutFactory } from './layout.js';

/** A grid that is made at its first use, which is a subscription's first event. */
function lazily(make: () => Grid): Grid {
  let grid: Grid | undefined;
  const made = (): Grid => (grid ??= make());
  return {
    floor: (time) => made().floor(time),
    next: (time) => made().next(time),
    back: (boundary, count) => made().back(boundary, count),
  };
}

const backToBack = (grid: Grid, stagger?: Layout['stagger']): Layout =>
  new Layout(grid, grid, (end) => grid.floor(end - 1), false, stagger);

export function tumblingLayout(options: Options): LayoutFactory {
  const size = options.required('size', parseSize);
  const gridOf = readCalendar(options, size);
  const stagger = options.choice('stagger', ['aligned', 'random', 'natural']);
  if (stagger !== 'aligned' && size.unit === 'month') options.refuse('stagger', "'aligned' for months");
  const offset = options.optional('offset', parseOffset) ?? 0;

  const shiftAt = (now: number): number => {
    if (stagger === 'random') return Math.floor(Math.random() * size.length);
    const lastBoundary = gridOf(size, -offset).floor(now);
    return Math.floor(now - lastBoundary);
  };

  return (now) => {
    if (stagger === 'aligned') return backToBack(gridOf(size));
    const drawn: Layout['stagger'] = { shift: undefined };
    const grid = lazily(() => gridOf(size, (drawn.shift ??= shiftAt(now()))));
    return backToBack(grid, drawn);
  };
}
