import { tumblingLayout } from '../../assigners/tumbling.js';
import type { Options } from '../../base/options.js';
import { layoutStore } from '../choose-store.js';
import { GRID_OPTIONS, WINDOW_OPTIONS } from '../option-names.js';
import type { StoreFactory } from '../window-run.js';

export const TUMBLING_OPTIONS = [...GRID_OPTIONS, 'stagger', ...WINDOW_OPTIONS];

export const tumblingStore = (options: Options): StoreFactory => layoutStore(tumblingLayout(options));
