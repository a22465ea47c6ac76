// A naive model of the window semantics, which shares no code with the library, and random queries for it.
import fc from 'fast-check';
import { cumulate, hop, session, tumblingEventTime } from 'rxjs-event-time';

export const SEEDED = { seed: 20200415, numRuns: 400 };

export interface Event {
  id: number;
  key: string;
  time: number;
  value: number | null;
  gap: number;
}

export type Shape =
  | { kind: 'tumbling'; size: number; offset: number }
  | { kind: 'hop'; size: number; slide: number; offset: number }
  | { kind: 'cumulate'; size: number; step: number; offset: number }
  | { kind: 'session'; gap: number | 'own' };

export interface Query {
  shape: Shape;
  outOfOrder: number;
  lateness: number;
}

const upTo = (max: number, min = 1) => fc.integer({ min, max });
const offset = upTo(40, -40);

export const gridShapes: fc.Arbitrary<Shape> = fc.oneof(
  fc.record({ kind: fc.constant('tumbling' as const), size: upTo(12), offset }),
  fc.record({ kind: fc.constant('hop' as const), size: upTo(12), slide: upTo(12), offset }),
  fc.record({ kind: fc.constant('hop' as const), size: upTo(45, 10), slide: upTo(3), offset }),
  fc
    .tuple(upTo(5), upTo(6), offset)
    .map(([step, steps, offset]) => ({ kind: 'cumulate' as const, size: step * steps, step, offset })),
);
const sessionShapes = fc.record({
  kind: fc.constant('session' as const),
  gap: fc.oneof(upTo(8), fc.constant('own' as const)),
});

export const queriesOf = (shape: fc.Arbitrary<Shape>): fc.Arbitrary<Query> =>
  fc.record({
    shape,
    outOfOrder: fc.constantFrom(0, 0, 1, 4, 15, Infinity),
    lateness: fc.constantFrom(0, 0, 1, 5, 20, Infinity),
  });
export const queries = queriesOf(
  fc.oneof({ arbitrary: gridShapes, weight: 3 }, { arbitrary: sessionShapes, weight: 1 }),
);

/** Time drifts up from below zero, with events that lag a little or a lot, and the odd jump. */
export const streams: fc.Arbitrary<Event[]> = fc
  .array(
    fc.record({
      stride: fc.constantFrom(0, 0, 1, 1, 1, 2, 3, 5, 30),
      lag: fc.oneof(fc.constantFrom(0, 0, 0.5), upTo(6), upTo(40)),
      key: fc.constantFrom('a', 'a', 'b', 'c'),
      value: fc.option(upTo(5, -5), { freq: 6 }),
      gap: upTo(9),
    }),
    { maxLength: 50, size: 'max' },
  )
  .map((drafts) => {
    let now = -25;
    return drafts.map(({ stride, lag, ...rest }, id) => ({ id, time: (now += stride) - lag, ...rest }));
  });

export function operatorFor({ shape: { kind, ...own }, outOfOrder, lateness }: Query, extra: object) {
  const options: any = {
    time: 'time',
    key: 'key',
    watermark: { outOfOrder },
    allowedLateness: lateness,
    onLate() {},
    ...own,
    ...extra,
  };
  if (options.gap === 'own') options.gap = (event: Event) => event.gap;
  return { tumbling: tumblingEventTime, hop, cumulate, session }[kind](options);
}

export function windowsOf(shape: Shape, { time, gap }: Event): { start: number; end: number }[] {
  if (shape.kind === 'session') return [{ start: time, end: time + (shape.gap === 'own' ? gap : shape.gap) }];
  const windows = [];
  for (let start = Math.floor(time) - shape.size; start <= time; start++) {
    if ((start - shape.offset) % (shape.kind === 'hop' ? shape.slide : shape.size)) continue;
    const step = shape.kind === 'cumulate' ? shape.step : shape.size;
    for (let end = start + step; end <= start + shape.size; end += step)
      if (time < end) windows.push({ start, end });
  }
  return windows;
}

interface Held {
  key: string;
  start: number;
  end: number;
  events: Event[];
  /** Emitted windows that this one is, or has absorbed. */
  shown: { start: number; end: number }[];
}

/** What each event, and then completion, releases; and every window as it was last. */
export function recompute(
  { shape, outOfOrder, lateness }: Query,
  events: Event[],
  valueOf: (events: Event[]) => unknown,
) {
  let watermark = -Infinity;
  let held: Held[] = [];
  const late: Event[] = [];
  const isAlive = (window: { end: number }) => window.end + lateness > watermark;

  const fire = (window: Held, timing: string) => {
    const { start, end, key } = window;
    const replaces = window.shown.filter((old) => old.start !== start || old.end !== end);
    window.shown = [{ start, end }];
    const value = valueOf([...window.events].sort((a, b) => a.time - b.time || a.id - b.id));
    return {
      window: { start, end },
      key,
      value,
      timing,
      final: !isAlive(window),
      ...(replaces.length ? { replaces } : {}),
    };
  };
  const advance = (to: number) => {
    const closing = held.filter(({ end }) => end > watermark && end <= to);
    watermark = Math.max(watermark, to);
    return closing.map((window) => fire(window, 'onTime'));
  };

  const steps = events.map((event) => {
    const results = [];
    const own = windowsOf(shape, event);
    let taken = false;
    for (const { start, end } of own) {
      const parts = held
        .filter((other) => other.key === event.key && isAlive(other))
        .filter((other) =>
          shape.kind === 'session'
            ? other.start <= end && start <= other.end
            : other.start === start && other.end === end,
        )
        .sort((a, b) => a.start - b.start);
      const window = {
        key: event.key,
        start: Math.min(start, ...parts.map((part) => part.start)),
        end: Math.max(end, ...parts.map((part) => part.end)),
        events: [...parts.flatMap((part) => part.events), event],
        shown: parts.flatMap((part) => part.shown),
      };
      if (!isAlive(window)) continue;
      taken = true;
      held = [...held.filter((other) => !parts.includes(other)), window];
      if (window.end <= watermark) results.push(fire(window, 'late'));
    }
    if (own.length && !taken) late.push(event);
    return [...results, ...advance(event.time - outOfOrder)];
  });
  return { steps: [...steps, advance(Infinity)], late, windows: held };
}
