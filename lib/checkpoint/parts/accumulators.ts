// The stored form of an `aggregate`: what it is called in a snapshot, and how its accumulators are written.
//
//   aggregate: { total: agg.sum('price'), bids: agg.count() }
//   is called     { bids: count(), total: sum("price") }
//   and stores    { total: 19.75, bids: 2 }
import type { Fold } from '../../aggregators/aggregator.js';
import { descriptionOf } from '../../base/description.js';
import { spell } from '../settings.js';
import { anything, at, record } from '../shapes.js';
import { builtInFormat, type AccumulatorFormat } from './accumulators-built-in.js';
import { pairFormat } from './pair-accumulator.js';

export type { AccumulatorFormat };

type Combined = readonly [names: string[], parts: Fold[]];

/** By name, so that a snapshot outlives a change in the order of the aggregators. */
function objectFormat([names, parts]: Combined): AccumulatorFormat {
  const members = parts.map((part, index) => ({ name: names[index] as string, ...accumulatorFormat(part) }));
  return {
    save: (accumulators) =>
      Object.fromEntries(
        members.map(({ name, save }, index) => [name, save((accumulators as unknown[])[index])]),
      ),
    load(stored) {
      const object = record(stored);
      return members.map(({ name, load }) =>
        at(name, Object.hasOwn(object, name) ? object[name] : undefined, load),
      );
    },
  };
}

/** A user's accumulator is stored as it is, since only they know its shape. */
export function accumulatorFormat(fold: Fold): AccumulatorFormat {
  const description = descriptionOf(fold);
  if (!description) return { save: anything, load: anything };
  const { name, args } = description;
  if (name === 'combine') return objectFormat(args as Combined);
  if (name === 'where') return accumulatorFormat(args[1] as Fold);
  if (name === 'pair')
    return pairFormat(fold, accumulatorFormat(args[0] as Fold), accumulatorFormat(args[1] as Fold));
  return builtInFormat(fold, description);
}

function describeObject([names, parts]: Combined): string {
  const members = [...names]
    .sort()
    .map((name) => `${name}: ${describeFold(parts[names.indexOf(name)] as Fold)}`);
  return `{ ${members.join(', ')} }`;
}

/** The arguments as a user would write them, with defaults filled in. */
function spellArguments(name: string, args: readonly unknown[]): string[] {
  const spelled = args.map(spell);
  const endingInOption = (option: string): string[] => [
    ...spelled.slice(0, -1),
    `{ ${option}: ${spell(args.at(-1))} }`,
  ];
  if (args.every((each) => each === undefined)) return [];
  switch (name) {
    case 'first':
    case 'last':
    case 'ohlc':
      return args[1] === undefined ? spelled.slice(0, 1) : endingInOption('tieBy');
    case 'approxQuantile':
    case 'approxCountDistinct':
      return endingInOption('error');
    case 'topN':
      return [...spelled.slice(0, 2), spell(args[2] ?? 'desc')];
    default:
      return spelled;
  }
}

/** One text for all aggregates that mean the same. Whether a user's has `merge` decides what a window holds. */
export function describeFold(fold: Fold): string {
  const description = descriptionOf(fold);
  if (!description) return fold.merge ? 'custom' : 'custom without merge';
  const { name, args } = description;
  if (name === 'combine') return describeObject(args as Combined);
  if (name === 'where') return `where(function, ${describeFold(args[1] as Fold)})`;
  return `${name}(${spellArguments(name, args).join(', ')})`;
}
