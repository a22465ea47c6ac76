export { windowMarbles } from './window-marbles.js';
export type {
  ExpectedWindow,
  MarbleEvent,
  MarbleSource,
  WindowExpectation,
  WindowMarbleHelpers,
} from './helpers.js';
