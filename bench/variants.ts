import { strictEqual } from 'node:assert';
import { from, Subject } from 'rxjs';
import {
  agg,
  assignWatermarks,
  hop,
  session,
  triggers,
  tumblingEventTime,
  WatermarkScheduler,
  type Trigger,
} from 'rxjs-event-time';
import { gridChecksum } from './checksum.js';
import { collectGarbage, contender, quantile, race, type Contender } from './measure.js';
import { figure, printMisses, printTable } from './report.js';
import type { Summing } from './rivals.js';
import { makeStream, ORIGIN, type Event } from './stream.js';

const query = { time: 'time', key: 'key', aggregate: agg.sum<Event>('value') } as const;

/** What each option costs, beside the plain tumbling sum. */
export function options(): void {
  const events = makeStream(100, 1_000_000);
  const expected = gridChecksum(events, 1000, (start) => [start + 1000]);
  const plain = { size: 1000, ...query };
  // Parsed, since strings that come from outside are flat while those that Date builds may not be.
  const withIso = JSON.parse(
    JSON.stringify(events.map(({ key, time, value }) => ({ key, time: new Date(time), value }))),
  ) as Event[];
  const withRegion = events.map(({ key, time, value }) => ({
    key,
    time,
    value,
    region: key < 'i' ? 'north' : 'south',
  }));
  const atTheEnd: Trigger = {
    onElement(_event, _time, context) {
      context.setEventTimer(context.window.end);
      return 'continue';
    },
    onEventTime: () => 'fire',
  };
  const five = {
    sum: query.aggregate,
    count: agg.count(),
    min: agg.min<Event>('value'),
    max: agg.max<Event>('value'),
    mean: agg.mean<Event>('value'),
  };
  const scheduler = new WatermarkScheduler();
  const onScheduler: Summing = (source) =>
    source.pipe(assignWatermarks({ time: 'time', scheduler }), tumblingEventTime({ ...plain, scheduler }));

  const nanos = race(
    {
      'the plain tumbling sum': contender(events, tumblingEventTime(plain), expected),
      'ISO string timestamps': contender(withIso, tumblingEventTime(plain), expected),
      'a day in a time zone': contender(
        events,
        tumblingEventTime({ ...plain, size: '1d', timeZone: 'Europe/Madrid' }),
        gridChecksum(events, 1000, () => [Date.parse('2023-11-15T00:00+01:00')]),
      ),
      'a two-field key': contender(
        withRegion,
        tumblingEventTime({ ...plain, key: ['region', 'key'] }),
        expected,
        ({ key, value }) => [key.key, value],
      ),
      'five aggregators at once': contender(
        events,
        tumblingEventTime({ ...plain, aggregate: five }),
        expected,
        ({ key, value }) => [key, value.sum],
      ),
      'assignWatermarks and a scheduler': contender(events, onScheduler, expected),
      'a custom trigger': contender(events, tumblingEventTime({ ...plain, trigger: atTheEnd }), expected),
      'triggers.any of two': contender(
        events,
        tumblingEventTime({ ...plain, trigger: triggers.any(triggers.count(1e6), triggers.watermark()) }),
        expected,
      ),
    },
    5,
  );
  printTable(
    'What options cost',
    ['Query', 'ns/event', 'Cost ratio'],
    Object.entries(nanos).map(([name, each]) => [
      name,
      figure(each),
      figure(each / nanos['the plain tumbling sum']),
    ]),
  );
}

/** Every key has an event in every second of three hours, so that every slice is full. */
export function longHop(): void {
  const [keys, seconds] = [50, 3 * 3600];
  const events = Array.from({ length: keys * seconds }, (_, index) => ({
    key: index % keys,
    time: ORIGIN + Math.floor(index / keys) * 1000,
    value: 1,
  }));
  const perResult = (slides: number): Contender => ({
    run() {
      let [results, total] = [0, 0];
      const start = performance.now();
      from(events)
        .pipe(
          hop({ size: slides * 1000, slide: 1000, time: 'time', key: 'key', aggregate: agg.sum('value') }),
        )
        .subscribe(({ value }) => {
          results++;
          total += value;
        });
      strictEqual(total, events.length * slides);
      return ((performance.now() - start) * 1e6) / results;
    },
  });
  const { minute, hour } = race({ minute: perResult(60), hour: perResult(3600) });
  printTable(
    'A long hop',
    ['1 min by 1 s, ns/result', '1 h by 1 s, ns/result', 'Cost ratio'],
    [[figure(minute), figure(hour), figure(hour / minute)]],
  );
  printMisses(hour > 2 * minute ? ['a result of the long hop costs more than twice as much'] : []);
}

/** The time of the one call that closes a window with 100,000 keys, beside that of the calls that filled it. */
export function pauses(): void {
  const keys = Array.from({ length: 100_000 }, (_, index) => `key${index}`);
  const timed = (action: () => void): number => {
    const start = performance.now();
    action();
    return performance.now() - start;
  };
  /** `earlier` is how many seconds the keys have already been sending for. */
  const measure = (operator: Summing, earlier: number): { filling: number; closing: number } => {
    const source = new Subject<Event>();
    let results = 0;
    const subscription = source.pipe(operator).subscribe(() => results++);
    const fill = (second: number): void => {
      for (const key of keys) source.next({ key, time: ORIGIN + second * 1000, value: 1 });
    };
    for (let second = 0; second < earlier; second++) fill(second);
    const filling = timed(() => fill(earlier));
    results = 0;
    const closing = timed(() => source.next({ key: 'last', time: ORIGIN + (earlier + 1) * 1000, value: 1 }));
    subscription.unsubscribe();
    strictEqual(results, keys.length);
    return { filling, closing };
  };
  const cases: [string, Summing, number][] = [
    ['tumbling', tumblingEventTime({ size: 1000, ...query }), 0],
    ['hop, all keys new', hop({ size: 60_000, slide: 1000, ...query }), 0],
    ['hop, keys seen before', hop({ size: 60_000, slide: 1000, ...query }), 2],
    ['session', session({ gap: 30, ...query }), 0],
  ];
  printTable(
    'The pause when 100,000 keys close, in ms',
    ['Operator', 'Median of 9', 'Longest', 'Filling the window, median'],
    cases.map(([name, operator, earlier]) => {
      collectGarbage();
      const runs = Array.from({ length: 9 }, () => measure(operator, earlier));
      const closing = runs.map((run) => run.closing);
      const filling = runs.map((run) => run.filling);
      return [
        name,
        figure(quantile(closing, 0.5)),
        figure(Math.max(...closing)),
        figure(quantile(filling, 0.5)),
      ];
    }),
  );
}
