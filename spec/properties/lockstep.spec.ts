import fc from 'fast-check';
import { agg, triggers } from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { drive, ON_PANES } from '../support/drive.js';
import {
  gridShapes,
  operatorFor,
  queries,
  queriesOf,
  recompute,
  SEEDED,
  streams,
  windowsOf,
  type Event,
  type Query,
} from './model.js';

const isEven = (event: Event) => event.id % 2 === 0;
const everyAggregator = {
  count: agg.count<Event>(),
  values: agg.count<Event>('value'),
  sum: agg.sum<Event>('value'),
  mean: agg.mean<Event>('value'),
  min: agg.min<Event>('value'),
  max: agg.max<Event>('value'),
  variance: agg.variance<Event>('value'),
  stddev: agg.stddev<Event>('value'),
  quartile: agg.quantile<Event>(0.25, 'value'),
  distinct: agg.countDistinct<Event>('value'),
  ends: agg.quantile<Event>([0, 1], 'value'),
  about: agg.approxCountDistinct<Event>('value'),
  tail: agg.approxQuantile<Event>(0.9, 'value'),
  candle: agg.ohlc<Event>('value'),
  oldestLast: agg.last<Event, 'id'>('id', { tieBy: (event) => -event.id }),
  minBy: agg.minBy<Event>('value'),
  maxBy: agg.maxBy<Event>('value'),
  first: agg.first<Event>(),
  last: agg.last<Event>(),
  firstValue: agg.first<Event, 'value'>('value'),
  lastValue: agg.last<Event, 'value'>('value'),
  ids: agg.collect<Event, 'id'>('id'),
  top: agg.topN<Event>(3, 'value'),
  bottom: agg.topN<Event>(2, 'value', 'asc'),
  reduced: agg.reduce<Event>((a, b) => (a.id > b.id ? a : b)),
  even: agg.where(isEven, agg.sum<Event>('value')),
};

/** What `approxQuantile` makes of a lone value. How near that is, aggregators/sketches.spec.ts holds. */
function bucketMiddle(value: number) {
  const lone = agg.approxQuantile<number>(0, (each) => each);
  return lone.result(lone.add(lone.create(), value, 0));
}

/** The same from a window's events, given in time order. */
function everyValue(events: Event[]) {
  const scored = events.filter((event) => event.value !== null);
  const values = scored.map((event) => event.value!);
  const total = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
  const mean = values.length ? total(values) / values.length : undefined;
  const variance =
    values.length > 1 ? total(values.map((value) => (value - mean!) ** 2)) / (values.length - 1) : undefined;
  const rising = [...scored].sort((a, b) => a.value! - b.value!);
  const falling = [...scored].sort((a, b) => b.value! - a.value!);
  const position = (values.length - 1) / 4;
  const at = (index: number) => rising[index].value!;
  return {
    count: events.length,
    values: values.length,
    sum: total(values),
    mean,
    min: rising[0]?.value,
    max: falling[0]?.value,
    variance,
    stddev: variance === undefined ? undefined : Math.sqrt(variance),
    quartile: values.length
      ? at(Math.floor(position)) * (1 - (position % 1)) + at(Math.ceil(position)) * (position % 1)
      : undefined,
    distinct: new Set(values).size,
    ends: [rising[0]?.value, falling[0]?.value],
    about: new Set(values).size,
    tail: values.length ? bucketMiddle(at(Math.floor(0.9 * (values.length - 1)))) : undefined,
    candle: values.length
      ? { open: values[0], high: falling[0].value, low: rising[0].value, close: values.at(-1) }
      : undefined,
    oldestLast: events.find((event) => event.time === events.at(-1)!.time)?.id,
    minBy: rising[0],
    maxBy: falling[0],
    first: events[0],
    last: events.at(-1),
    firstValue: values[0],
    lastValue: values.at(-1),
    ids: events.map((event) => event.id),
    top: falling.slice(0, 3),
    bottom: rising.slice(0, 2),
    reduced: [...events].sort((a, b) => b.id - a.id)[0],
    even: total(scored.filter(isEven).map((event) => event.value!)),
  };
}

/** Rounds away the last bits, and puts one window's keys, whose order is not promised, in order. */
const canonical = (results: any[]) =>
  [...results]
    .sort(
      (a, b) =>
        +(b.timing === 'late') - +(a.timing === 'late') ||
        a.window.end - b.window.end ||
        a.window.start - b.window.start ||
        a.key.localeCompare(b.key) ||
        a.timing.localeCompare(b.timing),
    )
    .map((result) =>
      JSON.stringify(result, (_, value) =>
        typeof value === 'number' ? Math.round(value * 1e6 + 0.123) / 1e6 : value,
      ),
    );

function stepsOf(query: Query, events: Event[], extra: object) {
  const late: Event[] = [];
  const run = drive(operatorFor(query, { onLate: (event: Event) => late.push(event), ...extra }));
  const steps = [...events.map((event) => run.send(event).results.splice(0)), run.complete().results];
  if (run.error) throw run.error;
  return { steps, late };
}

const withoutMerge = { ...everyAggregator, count: { ...agg.count(), merge: undefined } };

describe('every way to hold state agrees with a naive recomputation, step by step', () => {
  it.each([
    ['by default', { aggregate: everyAggregator }],
    ['with a trigger', { aggregate: everyAggregator, trigger: triggers.watermark() }],
    ['with an evictor', { aggregate: everyAggregator, ...ON_PANES }],
    ['with no merge', { aggregate: withoutMerge }],
  ])('%s', (_, extra) => {
    fc.assert(
      fc.property(queries, streams, (query, events) => {
        const expected = recompute(query, events, everyValue);
        const actual = stepsOf(query, events, extra);
        expect(actual.steps.map(canonical)).toEqual(expected.steps.map(canonical));
        expect(actual.late).toEqual(expected.late);
      }),
      SEEDED,
    );
  });
});

it('slices and panes agree on early results, empty windows and window state', () => {
  const process = (value: unknown, { windowState }: any) => ({
    value,
    firing: windowState.set(0, (windowState.get(0) ?? 0) + 1).get(0),
  });
  const options = fc.record(
    {
      early: fc.constant('event'),
      emitEmpty: fc.constant({ keys: ['a', 'z'] }),
      process: fc.constant(process),
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(queriesOf(gridShapes), streams, options, (query, events, some) => {
      const extra = { aggregate: agg.collect<Event, 'id'>('id'), ...some };
      const slices = stepsOf(query, events, extra);
      const panes = stepsOf(query, events, { ...extra, ...ON_PANES });
      expect(slices.steps.map(canonical)).toEqual(panes.steps.map(canonical));
    }),
    SEEDED,
  );
});

it('the results of one watermark step come in order of end, then start', () => {
  fc.assert(
    fc.property(queries, streams, fc.constantFrom({}, ON_PANES), (query, events, extra) => {
      for (const step of stepsOf(query, events, extra).steps) {
        const windows = step.filter((result) => result.timing === 'onTime').map((result) => result.window);
        expect(windows).toEqual([...windows].sort((a, b) => a.end - b.end || a.start - b.start));
      }
    }),
    SEEDED,
  );
});

it('every event is in a result, late, invalid or between two hop windows, and only one of these', () => {
  fc.assert(
    fc.property(queries, streams, fc.constantFrom({}, ON_PANES), (query, valid, extra) => {
      const events = valid.map((event) => (event.id % 11 === 7 ? { ...event, time: NaN } : event));
      const invalid: Event[] = [];
      const { steps, late } = stepsOf(query, events, {
        onInvalid: (event: Event) => invalid.push(event),
        ...extra,
      });
      const counted = new Set(steps.flat().flatMap((result) => result.value));
      const between = events.filter(
        (event) => !Number.isNaN(event.time) && !windowsOf(query.shape, event).length,
      );
      expect([...counted, ...late, ...invalid, ...between].sort((a, b) => a.id - b.id)).toEqual(events);
    }),
    SEEDED,
  );
});
