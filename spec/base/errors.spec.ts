import { EventTimeError } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';

describe('instanceof EventTimeError', () => {
  it('holds for an error from another copy of the library, both ways', async () => {
    // The query makes the loader evaluate the file again, as a second build would be.
    const path = '../../lib/base/errors.js?second-copy';
    const { EventTimeError: OtherError } = await import(path);
    expect(OtherError).not.toBe(EventTimeError);
    expect(new OtherError('INVALID_VALUE', '') instanceof EventTimeError).toBe(true);
    expect(new EventTimeError('INVALID_VALUE', '') instanceof OtherError).toBe(true);
  });

  it.each([
    null,
    undefined,
    'EventTimeError',
    new Error(),
    { name: 'EventTimeError', code: 'INVALID_VALUE' },
  ])('does not hold for %o', (value) => expect((value as any) instanceof EventTimeError).toBe(false));

  it('leaves a subclass only its own instances', () => {
    class FeedError extends EventTimeError {}
    expect(new FeedError('INVALID_VALUE', '') instanceof FeedError).toBe(true);
    expect(new FeedError('INVALID_VALUE', '') instanceof EventTimeError).toBe(true);
    expect(new EventTimeError('INVALID_VALUE', '') instanceof FeedError).toBe(false);
  });
});
