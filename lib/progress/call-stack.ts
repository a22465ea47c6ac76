// A ranking has to know when all of a window's rows have come. Rows are plain data, so they cannot carry
// a watermark, and any operator may stand between their producer and its follower:
//
//   bids$.pipe(tumblingEventTime(…), filter(…), share(), windowTopN(…))
//
// The two find each other through the call stack instead. A row that arrives while a producer is emitting
// is that producer's, and a producer that starts while a follower is subscribing feeds that follower.
import { globalState } from '../base/global-state.js';
import type { Task } from '../base/operator-run.js';
import type { Producer } from './producer.js';
import type { Upstream } from './upstream.js';

interface CallStack {
  emitting: Producer | undefined;
  subscribing: Upstream | undefined;
  /** During a step that several producers share: the followers to tell at its end. */
  sharedStep: Set<Upstream> | undefined;
}

export const callStack = /* @__PURE__ */ globalState<CallStack>('progress/1', () => ({
  emitting: undefined,
  subscribing: undefined,
  sharedStep: undefined,
}));

/** Subscribes. The producers that this starts belong to `upstream`, and not to any follower further down. */
export function discoverProducers(upstream: Upstream | undefined, subscribe: Task): void {
  const stack = callStack();
  const outer = stack.subscribing;
  stack.subscribing = upstream;
  try {
    subscribe();
  } finally {
    stack.subscribing = outer;
  }
  upstream?.connected();
}

/** Runs a step that several producers share, and tells their followers once, at its end. */
export function inOneStep(step: Task): void {
  const stack = callStack();
  const outer = stack.sharedStep;
  const followers = new Set<Upstream>();
  stack.sharedStep = followers;
  try {
    step();
    for (const follower of followers) {
      followers.delete(follower);
      follower.endStep();
    }
  } finally {
    stack.sharedStep = outer;
  }
}
