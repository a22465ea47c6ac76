export { approxCountDistinct, approxQuantile } from './approximate.js';
export { count, max, mean, min, stddev, sum, variance } from './arithmetic.js';
export { collect } from './collecting.js';
export { reduce, where } from './custom.js';
export { countDistinct } from './distinct.js';
export { first, last } from './first-last.js';
export { ohlc } from './ohlc.js';
export { maxBy, minBy, topN } from './best.js';
export { quantile } from './quantile.js';
