// `time: windowTime` does more than pick a timestamp: the operator then follows the inner one's watermark.
// The code for that comes with the selector, so an app without windows of windows does not bundle it.
import type { TimeServiceFactory } from './time-service.js';

/** `makeBase` is the time that the operator's own `watermark` or `scheduler` gives. */
type WrapTimeService = (
  name: string,
  makeBase: TimeServiceFactory,
  baseIsShared: boolean,
) => TimeServiceFactory;

/** A registered symbol, so that the ESM and the CommonJS build know each other's `windowTime`. */
const WRAP = /* @__PURE__ */ Symbol.for('rxjs-event-time/window-time/1');

export function withTimeService<S extends object>(selector: S, wrap: WrapTimeService): S {
  return Object.defineProperty(selector, WRAP, { value: wrap });
}

export function timeServiceOf(selector: unknown): WrapTimeService | undefined {
  return (selector as { [WRAP]?: WrapTimeService } | null | undefined)?.[WRAP];
}

export const isWindowTime = (selector: unknown): boolean => timeServiceOf(selector) !== undefined;
