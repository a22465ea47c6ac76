export { collect, countDistinct, quantile } from './collecting.js';
export { reduce, where } from './custom.js';
export { count, max, mean, min, stddev, sum, variance } from './numeric.js';
export { first, last, maxBy, minBy, topN } from './picking.js';
