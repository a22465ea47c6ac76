// The event type has to reach each aggregator when it comes out of another generic operator, too.
import { filter, map, share, type Observable, type ObservedValueOf } from 'rxjs';
import {
  agg,
  assignWatermarks,
  hop,
  rolling,
  tumblingEventTime,
  type Aggregator,
  type WatermarkScheduler,
} from 'rxjs-event-time';
import { expectTypeOf } from 'vitest';

interface Sample {
  server: string;
  at: number;
  total: number;
}

declare const samples: Observable<Sample>;
declare const scheduler: WatermarkScheduler;
declare function emitted<O>(stream: O): ObservedValueOf<O>;

const filtered = samples.pipe(
  filter((sample) => sample.total > 0),
  tumblingEventTime({
    size: 1,
    time: 'at',
    aggregate: { first: agg.first('total'), top: agg.maxBy('total') },
  }),
);
expectTypeOf(emitted(filtered).value).toEqualTypeOf<{ first: number | undefined; top: Sample | undefined }>();

const scheduled = samples.pipe(
  assignWatermarks({ time: 'at', scheduler }),
  share(),
  hop({
    size: 2,
    slide: 1,
    time: 'at',
    scheduler,
    aggregate: { all: agg.collect('server'), twice: agg.sum((each) => 2 * each.total) },
  }),
);
expectTypeOf(emitted(scheduled).value).toEqualTypeOf<{ all: string[]; twice: number }>();

const mapped = samples.pipe(
  map((sample) => ({ ...sample, label: 'x' })),
  rolling({ rows: 2, time: 'at', aggregate: { add: agg.count(), label: agg.last('label') } }),
);
expectTypeOf(emitted(mapped).value).toEqualTypeOf<{ add: number; label: string | undefined }>();

// An object of aggregators may be of an interface, or of a type parameter.
interface Totals {
  total: Aggregator<Sample, number>;
}
declare const totals: Totals;
expectTypeOf(
  emitted(samples.pipe(tumblingEventTime({ size: 1, time: 'at', aggregate: totals }))).value,
).toEqualTypeOf<{ total: number }>();

export function windowed<V>(aggregate: { [Name in keyof V]: Aggregator<Sample, V[Name]> }) {
  return samples.pipe(tumblingEventTime<Sample, V>({ size: 1, time: 'at', aggregate }));
}
