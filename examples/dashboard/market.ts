import type { Bid } from './bid.js';

const SUPPLIERS = ['Alder', 'Birch', 'Cedar', 'Hazel', 'Larch', 'Maple', 'Rowan'];
const MOST_SUPPLIERS = 10;
/** The share of bids that take longer than the disorder, by up to four times as much again. */
const STRAGGLERS = 0.012;

/** The names given as `?supplier=A&supplier=B`, or else the built-in ones. */
export function readSuppliers(query: string): string[] {
  const names = [...new Set(new URLSearchParams(query).getAll('supplier'))];
  if (names.some((name) => !name.trim())) throw new Error('A supplier in the address has an empty name.');
  if (names.length > MOST_SUPPLIERS) {
    throw new Error(`The address names ${names.length} suppliers; the page has room for ${MOST_SUPPLIERS}.`);
  }
  return names.length ? names : SUPPLIERS;
}

/** Bursts follow event time alone, so sessions have gaps at any rate and any disorder. */
function isBidding(supplier: number, time: number): boolean {
  return Math.sin(time / (1900 + 370 * supplier) + 2.4 * supplier) > -0.2;
}

/** Numbers from 0 to 1 that look random, and are the same for the same seed: a counter, with its bits mixed. */
function seededRandom(seed: number): () => number {
  let counter = seed >>> 0;
  return () => {
    counter = (counter + 0x9e3779b9) >>> 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

function pickSupplier(count: number, time: number, random: () => number): number {
  const first = Math.floor(random() * count);
  for (let step = 0; step < count; step++) {
    if (isBidding((first + step) % count, time)) return (first + step) % count;
  }
  return first;
}

/**
 * Invents the bid that arrives at `arrival`, the same one each time. Nearly all were made at most `disorder`
 * milliseconds before.
 */
export function inventBid(suppliers: readonly string[], arrival: number, disorder: number): Bid {
  // At the highest rate, a hundred bids arrive in a millisecond.
  const random = seededRandom(Math.round(100 * arrival));
  const delay = random() < STRAGGLERS ? 1 + 4 * random() : random() ** 2;
  const time = Math.round(arrival - disorder * delay);
  const demand = 1 + 0.35 * Math.sin(time / 5200) + 0.15 * Math.sin(time / 1700);
  return {
    supplier: suppliers[pickSupplier(suppliers.length, time, random)] as string,
    price: Math.ceil(demand * (5 + 30 * random())),
    time,
    arrival,
  };
}
