import { show } from './show.js';

export { show };

/**
 * What went wrong, for code that reacts to an {@link EventTimeError}.
 *
 * @example
 * const code: EventTimeErrorCode = 'LIMIT_EXCEEDED';
 */
export type EventTimeErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_TIMESTAMP'
  | 'INVALID_VALUE'
  | 'LIMIT_EXCEEDED'
  | 'PROVISIONAL_RESULT'
  | 'TIME_IS_OVER'
  | 'UNSUPPORTED_IN_FLINK';

/**
 * Every error that this library makes. Exceptions from your own callbacks pass through unwrapped.
 *
 * @example
 * results$.subscribe({
 *   error: (error) => {
 *     if (error instanceof EventTimeError && error.code === 'LIMIT_EXCEEDED') pageSomeone(error.message);
 *   },
 * });
 */
export class EventTimeError extends Error {
  override readonly name = 'EventTimeError';

  constructor(
    readonly code: EventTimeErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** Throws "`subject` must be `expected`". A subject names its owner, as in `hop: slide`. */
export function refuse(
  subject: string,
  value: unknown,
  expected: string,
  code: EventTimeErrorCode = 'INVALID_OPTION',
): never {
  throw new EventTimeError(code, `${subject} must be ${expected}; got ${show(value)}.`);
}
