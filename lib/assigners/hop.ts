import type { Options } from '../base/options.js';
import { parseSize } from '../time/duration.js';
import { checkRatio, readCalendar } from './calendar.js';
import { Layout, type LayoutFactory } from './layout.js';

export function hopLayout(options: Options): LayoutFactory {
  const size = options.required('size', parseSize);
  const slide = options.required('slide', parseSize);
  const inMonths = size.unit === 'month';
  if (inMonths !== (slide.unit === 'month'))
    options.refuse('slide', 'in months or years if size is, and only then');
  const ratio = size.length / slide.length;
  checkRatio(options, 'slide', ratio);
  const gridOf = readCalendar(options, slide);
  const starts = gridOf(slide);

  if (!inMonths && !options.has('timeZone')) {
    return () => new Layout(starts, gridOf(slide, size.length), (end) => end - size.length, ratio > 1);
  }
  if (size.length % slide.length) options.refuse('slide', 'a divisor of size with timeZone or months');
  return () => new Layout(starts, starts, (end) => starts.back(end, ratio), ratio > 1);
}
