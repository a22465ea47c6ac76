import type { ObservableNotification } from 'rxjs';
import type { EventLetters } from './event-letters.js';
import { compare, failure } from './compare.js';
import { drawRows, type Row } from './diagram.js';
import type { Expected } from './expected.js';
import { ENDINGS, type Recorded } from './marbles.js';
import { print } from './print.js';
import { equal } from './values.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

interface Message {
  frame: number;
  notification: ObservableNotification<unknown>;
}

interface SubscriptionLog {
  subscribedFrame: number;
  unsubscribedFrame: number;
}

function toRecorded({ frame, notification }: Message): Recorded {
  if (notification.kind === 'C') return { frame, kind: 'C' };
  const value: unknown = notification.kind === 'N' ? notification.value : notification.error;
  return { frame, kind: notification.kind, value };
}

/** RxJS hands over values without their letters, so they get new ones. */
function toExpected(notifications: readonly Recorded[]): Expected[] {
  return notifications.map(({ frame, kind, value }) => {
    const first = notifications.findIndex((other) => other.kind === kind && equal(other.value, value));
    return {
      frame,
      symbol: kind === 'N' ? (LETTERS[first] ?? '*') : ENDINGS[kind],
      test: (actual) => equal(actual, value),
      text: kind === 'C' ? undefined : print(value),
    };
  });
}

function rowsOf(label: string, logs: readonly SubscriptionLog[]): Row[] {
  if (!logs.length) return [{ label, marbles: [] }];
  return logs.map(({ subscribedFrame, unsubscribedFrame }) => {
    const marbles = [
      { frame: subscribedFrame, symbol: '^' },
      { frame: unsubscribedFrame, symbol: '!' },
    ];
    return { label, marbles: marbles.filter(({ frame }) => frame < Infinity) };
  });
}

function compareSubscriptions(actual: SubscriptionLog[], expected: SubscriptionLog[]): void {
  if (equal(actual, expected)) return;
  const lines = drawRows([...rowsOf('expected', expected), ...rowsOf('actual', actual)], NaN);
  throw failure(`expectSubscriptions: the diagrams differ.\n\n  ${lines.join('\n  ')}`);
}

/** The assertion that `TestScheduler` needs for its own `expectObservable` and `expectSubscriptions`. */
export function assertForRxjs(actual: object[], expected: object[], eventLetters: EventLetters): void {
  if ([...actual, ...expected].some((entry) => 'subscribedFrame' in entry)) {
    compareSubscriptions(actual as SubscriptionLog[], expected as SubscriptionLog[]);
    return;
  }
  const recordedOf = (messages: object[]): Recorded[] => (messages as Message[]).map(toRecorded);
  compare('expectObservable', recordedOf(actual), toExpected(recordedOf(expected)), eventLetters, []);
}
