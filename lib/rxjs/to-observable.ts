import { from, isObservable, Observable, type ObservableInput, type Observer } from 'rxjs';
import { refuse } from '../base/errors.js';
import { hasMethod } from '../base/options.js';

/** A browser's own `Observable` is stopped by a signal. Those of other libraries return a subscription. */
interface ForeignObservable<T> {
  subscribe(observer: Observer<T>, options: { signal: AbortSignal }): { unsubscribe?(): void } | undefined;
}

function adapt<T>(source: ForeignObservable<T>): Observable<T> {
  return new Observable<T>((subscriber) => {
    const controller = new AbortController();
    subscriber.add(() => controller.abort());
    // A browser calls these without `this`, so it cannot be given the subscriber itself.
    const observer: Observer<T> = {
      next: (value) => subscriber.next(value),
      error: (error: unknown) => subscriber.error(error),
      complete: () => subscriber.complete(),
    };
    const subscription = source.subscribe(observer, { signal: controller.signal });
    return () => subscription?.unsubscribe?.();
  });
}

/** A source as an RxJS observable: one as it is, a browser's own `Observable`, or whatever `from` takes. */
export function toObservable<T>(source: unknown, subject: string): Observable<T> {
  if (isObservable(source)) return source as Observable<T>;
  if (hasMethod(source, 'subscribe')) return adapt(source as ForeignObservable<T>);
  try {
    return from(source as ObservableInput<T>);
  } catch {
    refuse(subject, source, 'an observable');
  }
}
