import { sessionAssigner } from '../../assigners/session.js';
import type { Options } from '../../base/options.js';
import { assignerStore } from '../assigner-store.js';
import { WINDOW_OPTIONS } from '../option-names.js';
import type { StoreFactory } from '../window-run.js';

export const SESSION_OPTIONS = ['gap', 'live', ...WINDOW_OPTIONS];

export const sessionStore = (options: Options): StoreFactory =>
  assignerStore(options, sessionAssigner(options));
