// Checked by the compiler alone: the date libraries' own types are timestamps and durations.
import type { Dayjs } from 'dayjs';
import type { Duration as DayjsDuration } from 'dayjs/plugin/duration.js';
import type { DateTime, Duration as LuxonDuration } from 'luxon';
import type { Duration as MomentDuration, Moment } from 'moment';
import type { Observable } from 'rxjs';
import { deduplicate, tumblingEventTime, type Duration, type Timestamp } from 'rxjs-event-time';
import type { Temporal } from 'temporal-polyfill';

declare const instant: DateTime | Dayjs | Moment | Temporal.Instant | { seconds: bigint; nanos: number };
declare const length: LuxonDuration | DayjsDuration | MomentDuration | Temporal.Duration;
export const timestamp: Timestamp = instant;
export const duration: Duration = length;

declare const trades$: Observable<{ id: number; at: Dayjs; took: LuxonDuration }>;
export const once$: typeof trades$ = trades$.pipe(deduplicate({ by: 'id', time: 'at', within: length }));
trades$.pipe(deduplicate({ by: ['id', 'at'], time: (trade) => trade.at, within: '1m' }));
trades$.pipe(deduplicate({ by: (trade) => trade.id, time: 'at', within: '1m', onDuplicate: ({ id }) => id }));
// @ts-expect-error There is no such field.
trades$.pipe(deduplicate({ by: 'di', time: 'at', within: '1m' }));
// @ts-expect-error A duration has `seconds`, but is no timestamp.
trades$.pipe(tumblingEventTime({ size: '1m', time: 'took' }));
// @ts-expect-error There is no such unit.
trades$.pipe(tumblingEventTime({ size: '1m', time: 'at', timeUnit: 'seconds' }));
