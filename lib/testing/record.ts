import { isObservable, Subscription, take, type Observable, type Observer } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { refuse } from '../base/errors.js';
import { misuse, type Recorded } from './marbles.js';

/** Virtual time runs until nothing is scheduled, which `emitEmpty` on a clock never allows. */
const MOST_VALUES = 100_000;

/** Subscribes as the marbles say. The list that it returns fills up as virtual time runs. */
export function record(
  results: Observable<unknown>,
  subscription: unknown,
  scheduler: TestScheduler,
): Recorded[] {
  if (!isObservable(results)) refuse('expectWindows: the first argument', results, 'an observable');
  const { from, until } = readSubscription(subscription);
  const notifications: Recorded[] = [];
  const note = (kind: Recorded['kind'], value?: unknown): void => {
    notifications.push({ frame: scheduler.frame, kind, value });
  };
  const runaway = (): never =>
    misuse(
      'expectWindows',
      `no end after ${MOST_VALUES} values; complete the source, or unsubscribe with '!'`,
    );
  const observer: Observer<unknown> = {
    next: (value) => note('N', value),
    error: (error: unknown) => note('E', error),
    complete: () => {
      if (notifications.length < MOST_VALUES) note('C');
      // Only scheduled work can throw into the test; RxJS would report an observer's exception later.
      else scheduler.schedule(runaway, 0);
    },
  };
  const held = new Subscription();
  scheduler.schedule(() => held.add(results.pipe(take(MOST_VALUES)).subscribe(observer)), from);
  if (until < Infinity) scheduler.schedule(() => held.unsubscribe(), until);
  return notifications;
}

function readSubscription(marbles: unknown = ''): { from: number; until: number } {
  const subject = 'expectWindows: the subscription';
  if (typeof marbles !== 'string') refuse(subject, marbles, "a string such as '^---!'");
  let log;
  try {
    log = TestScheduler.parseMarblesAsSubscriptions(marbles, true);
  } catch {
    refuse(subject, marbles, "a diagram with no letters, and at most one '^' and one '!'");
  }
  const from = log.subscribedFrame < Infinity ? log.subscribedFrame : 0;
  if (log.unsubscribedFrame < from) refuse(subject, marbles, "a diagram whose '!' follows its '^'");
  return { from, until: log.unsubscribedFrame };
}
