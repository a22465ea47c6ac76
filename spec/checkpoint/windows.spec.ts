import fc from 'fast-check';
import { merge, Subject } from 'rxjs';
import {
  agg,
  countWindow,
  cube,
  cumulate,
  cumulateProcessingTime,
  evictors,
  globalWindows,
  hop,
  hopProcessingTime,
  session,
  sessionProcessingTime,
  triggers,
  tumblingEventTime,
  tumblingProcessingTime,
  windowBy,
  type Aggregator,
  type ProcessContext,
  type Trigger,
} from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { STORES } from '../support/drive.js';
import { assertSurvivesCuts, randomSteps, type Pipeline } from './cut.js';
import { EVERY_AGGREGATOR } from './scenarios.js';

type Make = (options: any) => any;

/** The results of one keyed operator, among the events that it finds late. */
const pipelineOf =
  (make: Make, options: object): Pipeline =>
  ({ source, clock, checkpoint }) => {
    const late = new Subject();
    const onLate = 'time' in options ? (...call: unknown[]) => late.next(call) : undefined;
    const aggregate = { total: agg.sum<any>('value'), ids: agg.collect<any, 'id'>('id') };
    const operator = make({
      key: 'key',
      aggregate,
      onLate,
      ...options,
      clock,
      checkpoint: checkpoint.for('it'),
    });
    return merge(late, source.pipe(operator));
  };

/** There are many cases and few runs of each, so each case gets other events. */
const seedOfTest = () =>
  [...expect.getState().currentTestName!].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);

const survives = (make: Make, options: object) =>
  assertSurvivesCuts(pipelineOf(make, options), randomSteps({ waits: true }), {
    numRuns: 4,
    seed: seedOfTest(),
  });

const EVENT_TIME = { time: 'time', watermark: { outOfOrder: 4 } };

const GRIDS: [string, Make, object][] = [
  ['tumbling', tumblingEventTime, { size: 10, offset: 3 }],
  ['hop', hop, { size: 30, slide: 5 }],
  ['a hop whose slide does not divide its size', hop, { size: 10, slide: 4 }],
  ['a hop with gaps', hop, { size: 4, slide: 10 }],
  ['cumulate', cumulate, { size: 30, step: 5 }],
];

function countFirings(value: unknown, { keyState, windowState }: ProcessContext<unknown>) {
  const bump = (state: Map<unknown, unknown>) =>
    state.set('n', ((state.get('n') as number) ?? 0) + 1).get('n');
  return { value, ofKey: bump(keyState), ofWindow: bump(windowState) };
}

/** Depends on the order of arrival, and has no `merge`. */
const IDS_AS_TEXT: Aggregator<any, string, string> = {
  create: () => '',
  add: (text, { id }) => `${text} ${id}`,
  result: (text) => text,
};

/** After an event behind its watermark, a restored hop may merge its slices in another order, which shows in the last digits of these two. */
const roundSpread = (value: any) => ({
  ...value,
  variance: value.variance?.toFixed(8),
  stddev: value.stddev?.toFixed(8),
});

const SHARED_OPTIONS: [string, object][] = [
  ['no other option', {}],
  ['every aggregator', { aggregate: EVERY_AGGREGATOR, allowedLateness: 6, process: roundSpread }],
  ['no key', { key: undefined }],
  ['grouping sets', { key: cube('key', 'value') }],
  ['keys that are arrays', { key: (event: any) => [event.key, new Date(event.value % 2)] }],
  ['lateness', { allowedLateness: 6 }],
  ['emitFinal', { allowedLateness: 6, emitFinal: true, process: countFirings }],
  ['early results', { early: 9, process: countFirings }],
  ['an early result for each event', { early: 'event', allowedLateness: 6 }],
  ['live results', { live: 9, allowedLateness: 6 }],
  ['a live result for each event', { live: 'event' }],
  ['an aggregator without merge', { aggregate: IDS_AS_TEXT, allowedLateness: 6 }],
  ['partitions', { watermark: { partitionBy: 'key', partitions: ['a', 'b'] } }],
  ['a watermark on an interval', { watermark: { interval: 7 } }],
];

const GRID_OPTIONS: [string, object][] = [
  ['markPartial', { markPartial: true, allowedLateness: 6 }],
  ['empty windows', { emitEmpty: { keys: ['c', 'a', 'z'] }, allowedLateness: 6 }],
  ['empty windows of the keys seen', { emitEmpty: { keys: 'seen' } }],
];

describe.each(STORES)('on $store, a run that is cut gives the results of one that is not:', ({ extra }) => {
  describe.each(GRIDS)('%s', (_name, make, lengths) => {
    it.each([...SHARED_OPTIONS, ...GRID_OPTIONS])('with %s', (_option, options) => {
      survives(make, { ...lengths, ...EVENT_TIME, ...options, ...extra });
    });
  });

  it.each(SHARED_OPTIONS)('sessions with %s', (_option, options) => {
    survives(session, { gap: 6, ...EVENT_TIME, ...options, ...extra });
  });

  it.each<[string, Make, object]>([
    ['tumbling', tumblingProcessingTime, { size: 10, emitEmpty: { keys: 'seen' } }],
    ['staggered tumbling', tumblingProcessingTime, { size: 17, stagger: 'natural' }],
    ['hop', hopProcessingTime, { size: 30, slide: 10, live: 4 }],
    ['cumulate', cumulateProcessingTime, { size: 30, step: 10, early: 4 }],
    ['sessions', sessionProcessingTime, { gap: 8, live: 5 }],
  ])('%s on processing time', (_name, make, options) => {
    survives(make, { ...options, ...extra });
  });
});

const distance = (a: any, b: any) => Math.abs(a.value - b.value);

/** Keeps a Set, and a timer of each kind. */
const OWN_TRIGGER: Trigger<any, Set<number>> = {
  onElement({ value }, time, context) {
    context.state = (context.state ?? new Set()).add(value);
    context.setEventTimer(time + 5);
    context.setProcessingTimer(context.processingTime + 11);
    return context.state.size % 3 === 0 ? 'fire' : 'continue';
  },
  onEventTime: () => 'fire',
  onProcessingTime: () => 'fireAndPurge',
  onMerge(states, context) {
    context.state = new Set(states.flatMap((state) => [...(state ?? [])]));
  },
};

describe.each<[string, Make, object]>([
  ['hop', hop, { size: 20, slide: 10, allowedLateness: 6 }],
  ['sessions', session, { gap: 6, allowedLateness: 6 }],
  ['a global window', windowBy, { assigner: globalWindows() }],
])('in %s, a cut changes nothing for', (_name, make, lengths) => {
  it.each<[string, Trigger<any>]>([
    ['count', triggers.count(2)],
    ['delta', triggers.delta(3, distance)],
    ['watermark', triggers.watermark()],
    ['processingTime', triggers.processingTime()],
    ['everyEventTime', triggers.everyEventTime(4)],
    ['everyProcessingTime', triggers.everyProcessingTime(7)],
    ['any', triggers.any(triggers.count(3), triggers.everyEventTime(4), OWN_TRIGGER)],
    ['purging', triggers.purging(triggers.count(2))],
    ['timeout', triggers.purging(triggers.timeout(triggers.count(3), 9))],
    ["of the user's", OWN_TRIGGER],
  ])('the trigger %s', (_trigger, trigger) => {
    survives(make, { ...lengths, ...EVENT_TIME, trigger });
  });

  it.each([
    ['count', evictors.count(2)],
    ['time', evictors.time(5, { after: true })],
    ['delta', evictors.delta(4, distance)],
  ])('the evictor %s', (_evictor, evictor) => {
    survives(make, { ...lengths, ...EVENT_TIME, trigger: triggers.count(2), evictor });
  });
});

describe('a cut changes nothing for', () => {
  it.each([false, true])("a user's assigner (merging: %s)", (merging) => {
    const assign = ({ value }: any, time: number) => [{ start: time - 2, end: time + 4 + value }];
    survives(windowBy, { assigner: { assign, merging }, ...EVENT_TIME, allowedLateness: 6 });
  });

  it.each([
    ['alone', {}],
    ['beside an aggregator that slides in another way', { distinct: agg.countDistinct<any>('value') }],
  ])("the last digit of a hop's fractions, %s", (_case, more) => {
    const price = ({ value, id }: any) => value / 10 + id / 7;
    const aggregate = { ...more, total: agg.sum(price), variance: agg.variance(price) };
    const options = { size: 50, slide: 3, time: 'time', watermark: { outOfOrder: 12 }, live: 5, aggregate };
    assertSurvivesCuts(pipelineOf(hop, options), randomSteps({ waits: true }));
  });

  it('count windows', () => {
    survives(countWindow, { size: 3 });
    survives(countWindow, { size: 3, time: 'time', early: 5 });
  });

  it('calendar windows across a change of the clocks', () => {
    const halfHours = randomSteps().map((steps) =>
      steps.map(({ event }: any) => ({
        event: { ...event, time: Date.UTC(2025, 2, 29) + event.time * 1.8e6 },
      })),
    ) as fc.Arbitrary<any>;
    const options = {
      size: '1d',
      step: '2h',
      timeZone: 'Europe/Madrid',
      time: 'time',
      allowedLateness: '3h',
    };
    assertSurvivesCuts(pipelineOf(cumulate, options), halfHours);
  });
});
