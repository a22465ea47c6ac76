import { Subject, type Observable } from 'rxjs';
import { WatermarkScheduler } from 'rxjs-event-time';
import { ManualClock } from '../support/manual-clock.js';
import { operatorsOf, rowsOf, type Row, type Scenario } from './scenario.js';

/** Feeds a scenario's steps to its operators, and gives what each step released. */
export function play(scenario: Scenario, extra: object = {}, steps = scenario.steps) {
  const source = new Subject<unknown>();
  const clock = new ManualClock();
  const scheduler = scenario.steps.some((step) => 'watermark' in step) ? new WatermarkScheduler() : undefined;
  const hasTime = scenario.steps.some((step) => step.event?.time !== undefined);
  let outcome = { rows: [] as Row[], late: false };
  const onLate = hasTime ? () => (outcome.late = true) : undefined;
  const errors: unknown[] = [];

  const subscription = operatorsOf(scenario, { clock, scheduler, onLate, ...extra })
    .reduce((stream: Observable<unknown>, operator) => stream.pipe(operator), source)
    .subscribe({
      next: (result) => outcome.rows.push(...rowsOf(scenario, result)),
      error: (error) => errors.push(error),
    });

  const outcomes = steps.map((step) => {
    outcome = { rows: [], late: false };
    if (step.event) source.next({ ...step.event });
    if (step.watermark !== undefined) scheduler!.advanceTo(step.watermark);
    if (step.clock !== undefined) clock.advanceTo(step.clock);
    if (step.complete) source.complete();
    if (errors.length) throw errors[0];
    return outcome;
  });
  return { outcomes, subscription, source, clock, scheduler };
}
