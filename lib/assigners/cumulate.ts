import { show } from '../base/errors.js';
import type { Options } from '../base/options.js';
import { DAY, parseSize } from '../time/duration.js';
import { checkRatio, readCalendar } from './calendar.js';
import { Layout, type LayoutFactory } from './layout.js';

const AVERAGE_MONTH = 30.4375 * DAY;

export function cumulateLayout(options: Options): LayoutFactory {
  const size = options.required('size', parseSize);
  const step = options.required('step', parseSize);
  if (size.unit === 'month' && step.unit !== 'month') {
    // Months differ in length, and a day is the most that divides them all.
    if (DAY % step.length) options.refuse('step', 'in months, or a divisor of a day, when size is in months');
    checkRatio(options, 'step', (size.length * AVERAGE_MONTH) / step.length);
  } else {
    const comparable = size.unit === 'month' || step.unit !== 'month';
    if (!comparable || size.length % step.length)
      options.refuse('step', `a divisor of size (${show(options.values.size)})`);
    checkRatio(options, 'step', size.length / step.length);
  }
  const gridOf = readCalendar(options, size);
  const starts = gridOf(size);
  return () => new Layout(starts, gridOf(step), (end) => starts.floor(end - 1), true);
}
