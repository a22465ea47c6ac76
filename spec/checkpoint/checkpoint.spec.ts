import { concat, defer, EMPTY, from, merge, NEVER, retry, Subject, take, tap, throwError } from 'rxjs';
import { agg, tumblingEventTime } from 'rxjs-event-time';
import { Checkpoint } from 'rxjs-event-time/checkpoint';
import { describe, expect, it, vi } from 'vitest';
import { drive, expectError, label, thrownBy } from '../support/drive.js';

const at = (time: number, value: unknown = 1) => ({ time, value });

const sums = (checkpoint: Checkpoint, name = 'sums', extra = {}) =>
  tumblingEventTime<any, any>({
    size: 10,
    time: 'time',
    aggregate: agg.sum('value'),
    checkpoint: checkpoint.for(name),
    ...extra,
  });

/** The sum of 5 at time 1 and 5 at time 2, at position 2. */
function savedTen(): string {
  const checkpoint = new Checkpoint();
  drive(sums(checkpoint)).send(at(1, 5), at(2, 5));
  return checkpoint.save(2);
}

const flushed = (checkpoint: Checkpoint, name?: string) => drive(sums(checkpoint, name)).complete().take();

describe('a restart', () => {
  it('goes on with the sum that was saved', () => {
    const checkpoint = new Checkpoint(savedTen());
    expect(checkpoint.position).toBe(2);
    expect(drive(sums(checkpoint)).send(at(3, 1)).complete().take()).toEqual(['[0,10)=11']);
  });

  it('keeps the watermark, so a window that has closed does not open again', () => {
    const first = new Checkpoint();
    expect(drive(sums(first)).send(at(1), at(12)).take()).toEqual(['[0,10)=1']);
    const onLate = vi.fn();
    const run = drive(sums(new Checkpoint(first.save()), 'sums', { onLate }));
    expect(run.send(at(3)).complete().take()).toEqual(['[10,20)=1']);
    expect(onLate.mock.calls).toEqual([[at(3), { time: 3, watermark: 12 }]]);
  });

  it.each([null, undefined, ''])('from %j starts empty', (nothing) => {
    const checkpoint = new Checkpoint(nothing);
    expect(checkpoint.position).toBeUndefined();
    expect(flushed(checkpoint)).toEqual([]);
  });
});

describe('every subscription starts from the latest snapshot', () => {
  it('however often it is subscribed, and whatever the earlier ones did', () => {
    const checkpoint = new Checkpoint(savedTen());
    drive(sums(checkpoint)).send(at(3, 100)).subscription.unsubscribe();
    expect(flushed(checkpoint)).toEqual(['[0,10)=10']);
    expect(flushed(checkpoint)).toEqual(['[0,10)=10']);
  });

  it('so retry counts each event once', () => {
    const checkpoint = new Checkpoint<number>();
    const log = [at(1, 1), at(2, 2), at(3, 4), at(4, 8)];
    const attempts = [
      () =>
        concat(
          from(log.slice(0, 2)),
          defer(() => (checkpoint.save(2), from(log.slice(2, 3)))),
          throwError(() => new Error('disconnected')),
        ),
      () => from(log.slice(checkpoint.position)),
    ];
    const results: string[] = [];
    defer(() => attempts.shift()!())
      .pipe(sums(checkpoint), retry(1))
      .subscribe((result) => results.push(label(result)));
    expect(results).toEqual(['[0,10)=15']);
  });

  it('which an event that is changed after the save does not change', () => {
    const checkpoint = new Checkpoint();
    const collecting = () => drive(sums(checkpoint, 'events', { aggregate: agg.collect() }));
    const event = at(1, 'before');
    const first = collecting().send(event);
    checkpoint.save();
    event.value = 'after';
    first.subscription.unsubscribe();
    expect(collecting().complete().results[0].value).toEqual([at(1, 'before')]);
  });
});

describe('the position', () => {
  it.each([0, null, '', false, 2n ** 64n, new Map([['orders-0', { offset: 7n }]])])(
    'may be %o',
    (position) => {
      const checkpoint = new Checkpoint(savedTen());
      drive(sums(checkpoint));
      expect(new Checkpoint(checkpoint.save(position)).position).toStrictEqual(position);
      expect(checkpoint.position).toStrictEqual(position);
    },
  );

  it('is kept by a save without one', () => {
    const checkpoint = new Checkpoint(savedTen());
    drive(sums(checkpoint));
    expect(new Checkpoint(checkpoint.save()).position).toBe(2);
  });

  it('is a copy, so offsets that move on do not slip out of step with the state', () => {
    const checkpoint = new Checkpoint<{ offset: number }>();
    drive(sums(checkpoint));
    const offsets = { offset: 1 };
    checkpoint.save(offsets);
    offsets.offset++;
    checkpoint.position!.offset++;
    expect(checkpoint.position).toEqual({ offset: 1 });
  });
});

describe('with no operator subscribed, save', () => {
  it.each([
    ['an unsubscription', (run: ReturnType<typeof drive>) => run.subscription.unsubscribe()],
    ['an error', (run: ReturnType<typeof drive>) => run.source.error(new Error())],
    ['completion', (run: ReturnType<typeof drive>) => run.complete()],
  ])('returns the latest snapshot and position after %s', (_end, end) => {
    const checkpoint = new Checkpoint(savedTen());
    end(drive(sums(checkpoint)).send(at(3)));
    expect(checkpoint.save(3)).toBe(savedTen());
    expect(checkpoint.position).toBe(2);
  });

  it('returns a text that starts empty if there is no snapshot', () => {
    expect(new Checkpoint().save(3)).toBe('');
  });
});

describe('a part that is not subscribed', () => {
  const inTurn = (checkpoint: Checkpoint) => {
    const sources = { first: new Subject(), second: new Subject() };
    concat(
      sources.first.pipe(sums(checkpoint, 'first')),
      sources.second.pipe(sums(checkpoint, 'second')),
    ).subscribe();
    return sources;
  };

  function savedInSecond() {
    const checkpoint = new Checkpoint();
    const { first, second } = inTurn(checkpoint);
    first.next(at(1, 1));
    first.complete();
    second.next(at(1, 2));
    return checkpoint.save('second 1');
  }

  it('is saved as empty before it has begun', () => {
    const checkpoint = new Checkpoint();
    inTurn(checkpoint).first.next(at(1));
    expect(flushed(new Checkpoint(checkpoint.save()), 'second')).toEqual([]);
  });

  it('is saved as empty once it has completed', () => {
    const checkpoint = new Checkpoint(savedInSecond());
    expect(flushed(checkpoint, 'first')).toEqual([]);
    expect(flushed(checkpoint, 'second')).toEqual(['[0,10)=2']);
  });

  it('keeps its restored state while it waits its turn, until the position moves', () => {
    const checkpoint = new Checkpoint(savedInSecond());
    inTurn(checkpoint);
    expect(flushed(new Checkpoint(checkpoint.save('second 1')), 'second')).toEqual(['[0,10)=2']);
    expect(flushed(new Checkpoint(checkpoint.save('first 2')), 'second')).toEqual([]);
  });

  it('is left out once it was unsubscribed, since it has missed events', () => {
    const checkpoint = new Checkpoint();
    drive(sums(checkpoint, 'stays'));
    drive(sums(checkpoint, 'leaves')).send(at(1)).subscription.unsubscribe();
    const run = drive(sums(new Checkpoint(checkpoint.save()), 'leaves'));
    expectError(run.error, 'SNAPSHOT_MISMATCH', /"leaves".*no part of that name.*"stays"/);
  });
});

describe('a name', () => {
  it('takes one subscription at a time, and the first is unharmed', () => {
    const checkpoint = new Checkpoint();
    const operator = sums(checkpoint);
    const first = drive(operator).send(at(1, 5));
    const second = drive(operator);
    expectError(second.error, 'INVALID_OPTION', /"sums" already has a subscription.*share/);
    expect(second.source.observed).toBe(false);
    expect(flushed(new Checkpoint(checkpoint.save()))).toEqual(['[0,10)=5']);
    expect(first.complete().take()).toEqual(['[0,10)=5']);
  });

  it('is free again as soon as its subscription has ended', () => {
    const checkpoint = new Checkpoint(savedTen());
    const completing = EMPTY.pipe(sums(checkpoint));
    const taken = merge(from([at(10)]), NEVER).pipe(sums(checkpoint), take(1));
    const values: number[] = [];
    concat(completing, taken, completing).subscribe((result) => values.push(result.value));
    expect(values).toEqual([10, 10, 10]);
  });

  it.each(['__proto__', 'constructor', '"\\\n'])('may be %j', (name) => {
    const checkpoint = new Checkpoint();
    drive(sums(checkpoint, name)).send(at(1));
    expect(flushed(new Checkpoint(checkpoint.save()), name)).toEqual(['[0,10)=1']);
  });
});

describe('save fails, and harms neither the stream nor the latest snapshot,', () => {
  it('when a subscriber calls it', () => {
    const checkpoint = new Checkpoint(savedTen());
    let error: unknown;
    const run = drive(
      sums(checkpoint),
      tap(() => (error ??= thrownBy(() => checkpoint.save(3)))),
    );
    expect(run.send(at(12)).complete().take()).toEqual(['[0,10)=10', '[10,20)=1']);
    expectError(error, 'SNAPSHOT_FAILED', /"sums".*mid-step.*queueMicrotask/);
    expect(checkpoint.save()).toBe(savedTen());
  });

  class Money {}

  it('for an instance of a class in an event that is kept', () => {
    const checkpoint = new Checkpoint();
    const run = drive(sums(checkpoint, 'orders', { aggregate: agg.collect() })).send(at(1));
    const good = checkpoint.save(1);
    run.send(at(2, { price: new Money() }));
    const error = thrownBy(() => checkpoint.save(2));
    expectError(error, 'SNAPSHOT_FAILED', /"orders".*\[1\]\.value\.price is an instance of Money/);
    expect(run.complete().results[0].value).toHaveLength(2);
    expect(checkpoint.save()).toBe(good);
  });

  it('for a position that cannot come back', () => {
    const checkpoint = new Checkpoint(savedTen());
    drive(sums(checkpoint));
    const error = thrownBy(() => checkpoint.save({ cursor: new Money() }));
    expectError(error, 'SNAPSHOT_FAILED', /the position.*cursor is an instance of Money/);
    expect(checkpoint.position).toBe(2);
  });
});

describe('onDiscard', () => {
  it('takes a damaged text, and everything starts empty', () => {
    const onDiscard = vi.fn();
    const checkpoint = new Checkpoint(savedTen().slice(0, -9), { onDiscard });
    expect(checkpoint.position).toBeUndefined();
    expect(flushed(checkpoint)).toEqual([]);
    expect(onDiscard).toHaveBeenCalledOnce();
    expectError(onDiscard.mock.calls[0][0], 'INVALID_SNAPSHOT', /cut short.*It starts empty\.$/);
  });

  it('takes a mismatch, and only that part starts empty', () => {
    const onDiscard = vi.fn();
    const checkpoint = new Checkpoint(savedTen(), { onDiscard });
    const changed = drive(sums(checkpoint, 'sums', { size: 20 }));
    expect(changed.send(at(3)).complete().take()).toEqual(['[0,20)=1']);
    expect(checkpoint.position).toBe(2);
    expect(flushed(checkpoint)).toEqual(['[0,10)=10']);
    expect(onDiscard).toHaveBeenCalledOnce();
    expectError(onDiscard.mock.calls[0][0], 'SNAPSHOT_MISMATCH', /size was 10 ms and is now 20 ms/);
  });
});

describe('a wrong argument is named with its fix:', () => {
  it.each([
    [
      'the Checkpoint as the option',
      () => sums(new Checkpoint(), 'a', { checkpoint: new Checkpoint() }),
      /checkpoint\.for\(/,
    ],
    ['no name', () => new Checkpoint().for(undefined as any), /name must be a string/],
    ['a misspelt option', () => new Checkpoint('', { ondiscard() {} } as any), /use onDiscard/],
    ['an onDiscard that is no function', () => new Checkpoint('', { onDiscard: true } as any), /a function/],
  ])('%s', (_case, action, message) => {
    expectError(thrownBy(action), 'INVALID_OPTION', message);
  });
});
