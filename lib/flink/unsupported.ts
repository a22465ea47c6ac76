import { EventTimeError } from '../base/errors.js';

/** Throws for something that would not give the same results on Flink. A subject names its owner, as in `hop: slide`. */
export function unsupported(subject: string, reason: string): never {
  throw new EventTimeError(
    'UNSUPPORTED_IN_FLINK',
    `${subject} cannot be translated to Flink SQL: ${reason}.`,
  );
}
