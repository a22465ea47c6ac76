export { any, purging, timeout } from './combinators.js';
export { count, delta } from './elements.js';
export { everyEventTime, everyProcessingTime, processingTime, watermark } from './timed.js';
