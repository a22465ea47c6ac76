import { expect } from 'vitest';

export const error = (code: string, text: string) =>
  expect.objectContaining({ name: 'EventTimeError', code, message: expect.stringContaining(text) });
export const refusalOf = (subject: string) =>
  error('UNSUPPORTED_IN_FLINK', `${subject} cannot be translated`);
