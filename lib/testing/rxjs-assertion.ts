import type { ObservableNotification } from 'rxjs';
import type { Cast } from './cast.js';
import { compare, failure } from './compare.js';
import { drawRows, type Row } from './diagram.js';
import type { Expected } from './expected.js';
import { ENDINGS, type Signal } from './marbles.js';
import { print } from './print.js';
import { equal } from './values.js';

interface Message {
  frame: number;
  notification: ObservableNotification<unknown>;
}

interface SubscriptionLog {
  subscribedFrame: number;
  unsubscribedFrame: number;
}

function toSignal({ frame, notification }: Message): Signal {
  if (notification.kind === 'C') return { frame, kind: 'C' };
  const value: unknown = notification.kind === 'N' ? notification.value : notification.error;
  return { frame, kind: notification.kind, value };
}

/** RxJS hands over values without their letters, so they get new ones. */
function toExpected(signals: readonly Signal[]): Expected[] {
  return signals.map(({ frame, kind, value }) => {
    const first = signals.findIndex((other) => other.kind === kind && equal(other.value, value));
    return {
      frame,
      symbol: kind === 'N' ? ('abcdefghijklmnopqrstuvwxyz'[first] ?? '*') : ENDINGS[kind],
      test: (actual) => equal(actual, value),
      text: kind === 'C' ? undefined : print(value, () => undefined),
    };
  });
}

function compareSubscriptions(actual: SubscriptionLog[], expected: SubscriptionLog[]): void {
  if (equal(actual, expected)) return;
  const rowsOf = (label: string, logs: SubscriptionLog[]): Row[] =>
    logs.length
      ? logs.map(({ subscribedFrame, unsubscribedFrame }) => ({
          label,
          marbles: [
            { frame: subscribedFrame, symbol: '^' },
            { frame: unsubscribedFrame, symbol: '!' },
          ].filter(({ frame }) => frame < Infinity),
        }))
      : [{ label, marbles: [] }];
  const lines = drawRows([...rowsOf('expected', expected), ...rowsOf('actual', actual)], NaN);
  throw failure(`expectSubscriptions: the diagrams differ.\n\n  ${lines.join('\n  ')}`);
}

/** The assertion that `TestScheduler` needs for its own `expectObservable` and `expectSubscriptions`. */
export function assertForRxjs(actual: object[], expected: object[], cast: Cast): void {
  if ([...actual, ...expected].some((entry) => 'subscribedFrame' in entry)) {
    compareSubscriptions(actual as SubscriptionLog[], expected as SubscriptionLog[]);
    return;
  }
  const signalsOf = (messages: object[]): Signal[] => (messages as Message[]).map(toSignal);
  compare('expectObservable', signalsOf(actual), toExpected(signalsOf(expected)), cast, []);
}
