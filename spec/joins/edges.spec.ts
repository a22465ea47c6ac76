import { NEVER } from 'rxjs';
import { asOfJoin, intervalJoin, WatermarkScheduler } from 'rxjs-event-time';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { expectError, thrownBy } from '../support/drive.js';
import { ManualClock } from '../support/manual-clock.js';
import { driveJoin, KEYED, UNKEYED } from './drive-join.js';

afterEach(() => void vi.restoreAllMocks());

/** Sends an event, and gives a check of whether anything still holds it. */
function tracked(send: (event: object) => unknown, event: object) {
  const reference = new WeakRef(event);
  send(event);
  return async () => {
    await new Promise((resolve) => setTimeout(resolve));
    globalThis.gc!();
    return reference.deref() !== undefined;
  };
}

describe('intervalJoin', () => {
  it('emits a pair across a window boundary as the payment arrives', () => {
    const run = driveJoin(intervalJoin, { ...KEYED, between: [0, 5] }).left('a@8');
    expect(run.pairs()).toEqual([]);
    expect(run.right('a@11').results).toEqual([
      { key: 'a', time: 11, left: { key: 'a', time: 8 }, right: { key: 'a', time: 11 } },
    ]);
  });

  it('emits an order alone only once the watermark is past the last instant for its payment', () => {
    const scheduler = new WatermarkScheduler();
    const run = driveJoin(intervalJoin, { ...KEYED, between: [0, 5], type: 'left', scheduler }).left('a@8');
    scheduler.advanceTo(13);
    expect(run.pairs()).toEqual([]);
    scheduler.advanceTo(14);
    expect(run.pairs()).toEqual(['a 8+- @13']);
  });

  it('emits the lone events of one instant in their order of arrival', () => {
    const run = driveJoin(intervalJoin, { ...KEYED, between: [0, 5], type: 'left' }).left(
      'a@0',
      'a@1',
      'b@1',
      'a@1',
    );
    expect(run.completeBoth().pairs()).toEqual(['a 0+- @5', 'a 1+- @6', 'b 1+- @6', 'a 1+- @6']);
  });

  it('counts towards limits.windows only the keys that have events, and forgets the others', async () => {
    const run = driveJoin(intervalJoin, { ...KEYED, between: [0, 0], limits: { windows: 4 } });
    for (let time = 0; time < 1000; time++) run.left(`key${time}@${time}`).right(`key${time}@${time}`);
    const isHeld = tracked((key) => run.left({ key, time: 1000 }), new (class Account {})());
    run.left('a@1001').right('b@1001');
    expect([run.pairs().length, await isHeld()]).toEqual([1000, false]);
  });

  it('takes durations of either sign and fractions of a millisecond as bounds', () => {
    const run = driveJoin(intervalJoin, { ...UNKEYED, between: ['-1s', '0.5ms'] });
    run.left(2000).right(999.75, 1000, 2000.5, 2000.75);
    expect(run.pairs()).toEqual(['2000+1000 @2000', '2000+2000.5 @2000.5']);
  });

  it('reports a missing answer on time when both streams have gone quiet', () => {
    const clock = new ManualClock();
    const options = { ...KEYED, between: [0, 600], type: 'left', clock, watermark: { idleAfter: 50 } };
    const run = driveJoin(intervalJoin, options).left('a@1000');
    clock.advanceTo(600);
    expect(run.pairs()).toEqual([]);
    clock.advanceTo(601);
    expect(run.pairs()).toEqual(['a 1000+- @1600']);
  });

  it('finds its matches among thousands of events that came in no order', () => {
    const run = driveJoin(intervalJoin, { ...UNKEYED, between: [0, 2] });
    for (let index = 0; index < 5000; index++) run.left((index * 1237) % 5000);
    expect(run.right(2500).pairs()).toEqual(['2498+2500 @2500', '2499+2500 @2500', '2500+2500 @2500']);
  });

  it('frees an event as soon as it can no longer match', async () => {
    const scheduler = new WatermarkScheduler();
    const run = driveJoin(intervalJoin, { ...KEYED, between: [0, 5], scheduler });
    const isHeld = tracked(run.left, { key: 'a', time: 8 });
    run.left('a@100');
    scheduler.advanceTo(13);
    expect(await isHeld()).toBe(true);
    scheduler.advanceTo(14);
    expect(await isHeld()).toBe(false);
  });

  it('holds no event that has no key, or whose other side has completed', () => {
    const options = {
      ...KEYED,
      between: [-5, 5],
      watermark: { outOfOrder: Infinity },
      limits: { events: 1 },
    };
    const run = driveJoin(intervalJoin, options).left('a@1', { key: null, time: 1 });
    run.source.complete();
    expect(run.right('a@2', 'a@3', 'b@4').pairs()).toEqual(['a 1+2 @2', 'a 1+3 @3']);
  });

  it.each<[unknown, RegExp]>([
    [undefined, /between must be two durations/],
    ['10m', /between must be two durations/],
    [[5, 0], /between must be \[low, high\], with low no greater than high/],
    [[0, Infinity], /between\[1\] must be finite/],
    [['1mo', 0], /between\[0\] must be of a fixed length/],
  ])('refuses %j as between', (between, message) => {
    expectError(
      thrownBy(() => intervalJoin(NEVER, { ...UNKEYED, between } as any)),
      'INVALID_OPTION',
      message,
    );
  });
});

describe('asOfJoin', () => {
  it('waits for a right event of the same instant, and takes the later of two', () => {
    const run = driveJoin(asOfJoin, UNKEYED).left(5, 6).right({ time: 5, id: 1 });
    expect(run.results).toEqual([]);
    run.right({ time: 5, id: 2 }, 6);
    expect(run.results).toEqual([{ time: 5, left: { time: 5 }, right: { time: 5, id: 2 } }]);
  });

  it('counts a late right event for the left events to come, and says so once', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const run = driveJoin(asOfJoin, KEYED).right('a@1', 'b@20').left('a@10', 'a@30');
    run.right('a@7', 'a@4').completeBoth();
    expect(run.pairs()).toEqual(['a 10+1 @10', 'a 30+7 @30']);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/^asOfJoin got a late right event with time 7.*It counts/)],
    ]);
  });

  it('goes on with a table that has completed', () => {
    const run = driveJoin(asOfJoin, KEYED).right('a@0', 'b@0');
    run.rightSource.complete();
    expect(run.left('a@1000000', 'b@2000000', 'a@3000000').pairs()).toEqual([
      'a 1000000+0 @1000000',
      'b 2000000+0 @2000000',
    ]);
  });

  it('frees a right event once a newer one holds, and that one once it is older than within', async () => {
    const scheduler = new WatermarkScheduler();
    const run = driveJoin(asOfJoin, { ...KEYED, within: 10, scheduler });
    const older = tracked(run.right, { key: 'a', time: 1 });
    const newer = tracked(run.right, { key: 'a', time: 4 });
    scheduler.advanceTo(14);
    expect([await older(), await newer()]).toEqual([false, true]);
    scheduler.advanceTo(15);
    expect(await newer()).toBe(false);
  });

  it('keeps no right event once no left event is to come', () => {
    const run = driveJoin(asOfJoin, { ...KEYED, limits: { events: 1 } });
    run.source.complete();
    expect(run.right('a@1', 'b@2', 'c@3').error).toBeUndefined();
  });

  it.each<[object, RegExp]>([
    [{ type: 'full' }, /type must be one of inner, left;/],
    [{ within: -1 }, /within must be 0 or more/],
  ])('refuses %j', (more, message) => {
    expectError(
      thrownBy(() => asOfJoin(NEVER, { ...UNKEYED, ...more } as any)),
      'INVALID_OPTION',
      message,
    );
  });
});
