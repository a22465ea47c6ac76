import { Observable, Subscriber, type OperatorFunction } from 'rxjs';
import { Serial } from '../base/serial.js';
import type { Handler, Host } from '../engine/host.js';

/** Thrown through a handler to stop it when its subscriber has left. */
const LEFT = new Error();

/**
 * Joins a source, a handler and a subscriber. It is a `Subscriber` tied to the one downstream before it
 * subscribes, which is what lets `take(1)` stop a synchronous source.
 */
class Junction<T, R> extends Subscriber<T> {
  /** A handler may swap in one that it shares with others, before the first value. */
  serial = new Serial();
  readonly host: Host<R>;
  readonly #subscriber: Subscriber<R>;
  /** Dropped at the end, so that a source that keeps hold of us keeps no state alive. */
  #handler: Handler<T> | undefined;
  #sourceEnded = false;

  constructor(subscriber: Subscriber<R>) {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- RxJS 7 has no other public way to make one
    super();
    this.#subscriber = subscriber;
    this.host = {
      next(value) {
        subscriber.next(value);
        if (subscriber.closed) throw LEFT;
      },
      complete: () => {
        this.#release();
        subscriber.complete();
      },
      attempt: (task) => this.#attempt(task),
      guard: (task) => this.serial.run(() => this.#attempt(task)),
    };
  }

  run(source: Observable<T>, handler: Handler<T>): void {
    this.#handler = handler;
    this.#subscriber.add(() => {
      this.#release();
      handler.ended?.();
    });
    const subscribe = (): void => void source.subscribe(this);
    if (handler.connect) handler.connect(subscribe);
    else subscribe();
  }

  override next(value: T): void {
    const { serial } = this;
    if (this.#sourceEnded) return;
    if (serial.busy) {
      this.#defer(value);
      return;
    }
    serial.busy = true;
    try {
      this.#handler?.next(value);
    } catch (error) {
      this.#fail(error);
    }
    serial.release();
  }

  override error(error: unknown): void {
    this.#end(() => this.#fail(error));
  }

  override complete(): void {
    this.#end(() => this.#handler?.complete());
  }

  /** Apart from `next`, where a closure over `value` would cost an allocation on every call. */
  #defer(value: T): void {
    this.host.guard(() => this.#handler?.next(value));
  }

  #end(task: () => void): void {
    if (this.#sourceEnded) return;
    this.#sourceEnded = true;
    this.host.guard(task);
    this.unsubscribe();
  }

  #attempt(task: () => void): void {
    try {
      if (this.#handler) task();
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
    const handler = this.#handler;
    this.#handler = undefined;
    handler?.dispose();
    this.unsubscribe();
  }
}

/** Makes an operator from a function that starts one subscription's state. */
export function operate<T, R>(
  start: (host: Host<R>, junction: { serial: Serial }) => Handler<T>,
): OperatorFunction<T, R> {
  return (source) =>
    new Observable<R>((subscriber) => {
      const junction = new Junction<T, R>(subscriber);
      junction.run(source, start(junction.host, junction));
    });
}
