import { Observable, Subscriber, type OperatorFunction } from 'rxjs';
import { Mailbox } from '../base/mailbox.js';
import type { OperatorRun, OperatorContext } from '../base/operator-run.js';

/** The public signatures carry the types; past the checks, events and results are all alike. */
export type Untyped = OperatorFunction<unknown, never>;

/** Thrown through a run to stop it when its subscriber has left. */
const LEFT = new Error();

/**
 * Joins a source, a run and a subscriber. It is a `Subscriber` tied to the one downstream before it
 * subscribes, which is what lets `take(1)` stop a synchronous source.
 */
class OperatorSubscriber<T, R> extends Subscriber<T> {
  /** A run may swap in one that it shares with others, before the first value. */
  mailbox = new Mailbox();
  readonly context: OperatorContext<R>;
  readonly #subscriber: Subscriber<R>;
  /** Dropped at the end, so that a source that keeps hold of us keeps no state alive. */
  #run: OperatorRun<T> | undefined;
  #sourceEnded = false;

  constructor(subscriber: Subscriber<R>) {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- RxJS 7 has no other public way to make one
    super();
    this.#subscriber = subscriber;
    this.context = {
      next(value) {
        subscriber.next(value);
        if (subscriber.closed) throw LEFT;
      },
      complete: () => {
        this.#release();
        subscriber.complete();
      },
      attempt: (task) => this.#attempt(task),
      guard: (task) => this.mailbox.run(() => this.#attempt(task)),
    };
  }

  start(source: Observable<T>, run: OperatorRun<T>): void {
    this.#run = run;
    this.#subscriber.add(() => {
      this.#release();
      run.ended?.();
    });
    const subscribe = (): void => void source.subscribe(this);
    if (run.connect) run.connect(subscribe);
    else subscribe();
  }

  override next(value: T): void {
    const { mailbox } = this;
    if (this.#sourceEnded) return;
    if (mailbox.busy) {
      this.#defer(value);
      return;
    }
    mailbox.busy = true;
    try {
      this.#run?.next(value);
    } catch (error) {
      this.#fail(error);
    }
    mailbox.release();
  }

  override error(error: unknown): void {
    this.#end(() => this.#fail(error));
  }

  override complete(): void {
    this.#end(() => this.#run?.complete());
  }

  /** Apart from `next`, where a closure over `value` would cost an allocation on every call. */
  #defer(value: T): void {
    this.context.guard(() => this.#run?.next(value));
  }

  #end(task: () => void): void {
    if (this.#sourceEnded) return;
    this.#sourceEnded = true;
    this.context.guard(task);
    this.unsubscribe();
  }

  #attempt(task: () => void): void {
    try {
      if (this.#run) task();
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    if (this.#subscriber.closed) return;
    this.#release();
    this.#subscriber.error(error);
  }

  #release(): void {
    const run = this.#run;
    this.#run = undefined;
    run?.dispose();
    this.unsubscribe();
  }
}

/** Makes an operator from a function that starts one subscription's state. */
export function operate<T, R>(
  start: (context: OperatorContext<R>, operatorSubscriber: { mailbox: Mailbox }) => OperatorRun<T>,
): OperatorFunction<T, R> {
  return (source) =>
    new Observable<R>((subscriber) => {
      const operatorSubscriber = new OperatorSubscriber<T, R>(subscriber);
      operatorSubscriber.start(source, start(operatorSubscriber.context, operatorSubscriber));
    });
}
