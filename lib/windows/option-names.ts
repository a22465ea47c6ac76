import { TIME_OPTIONS } from '../time/timestamp-assigner.js';

export const WINDOW_OPTIONS = [
  'key',
  'aggregate',
  'process',
  'early',
  'trigger',
  'evictor',
  'clock',
  'timeZone',
  'limits',
];

export const GRID_OPTIONS = ['size', 'offset', 'weekStartsOn', 'emitEmpty'];

export const EVENT_TIME_OPTIONS = [...TIME_OPTIONS, 'watermark', 'scheduler', 'allowedLateness', 'onLate'];
