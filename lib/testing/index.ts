export { windowMarbles } from './window-marbles.js';
export type {
  ExpectedWindow,
  MarbleEvent,
  MarbleSource,
  WindowExpectation,
  WindowMarbleHelpers,
  WindowMarblesOptions,
} from './helpers.js';
