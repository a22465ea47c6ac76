import { windowMarbles } from 'rxjs-event-time/testing';

/** The error that a marble test throws; it is itself an error for the test to pass. */
export function failureOf(test: Parameters<typeof windowMarbles>[0]): Error {
  try {
    windowMarbles(test);
  } catch (error) {
    return error as Error;
  }
  throw new Error('The marble test passed.');
}
