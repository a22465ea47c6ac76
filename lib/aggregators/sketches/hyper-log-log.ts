// HyperLogLog (Flajolet and others, 2007): a count of distinct values without keeping them.
//
// One hash in 2^k starts with k zero bits, so the longest run of zeros tells roughly how many different hashes
// there were. A hash's address picks one of many registers, and each register keeps the greatest rank (the run
// plus one) that it has seen. Together, 16,384 of them give a standard error of 0.8%.
//
// While there are few hashes they are kept in a set, which is smaller and all but exact. Either form depends
// only on which hashes there were, not on their order or on merges.

/** A set of hashes, or the registers. */
export type HyperLogLog = Set<number> | Uint8Array;

/** A hash is an address above a rank. At 30 bits it is an integer that V8 does not box. */
export const HASH_BITS = 30;
const RANK_BITS = 5;
export const MAX_RANK = 31;

/** A hash in a set weighs about as much as this many registers. */
const REGISTERS_PER_HASH = 32;

/** Makes a hash of two independent random 32-bit words. */
export function packHash(addressWord: number, rankWord: number): number {
  const address = addressWord >>> (32 - HASH_BITS + RANK_BITS);
  const rank = Math.min(Math.clz32(rankWord) + 1, MAX_RANK);
  return (address << RANK_BITS) | rank;
}

/** How many registers a standard error needs: a power of two, and enough for the estimate to have little bias. */
export function registersFor(error: number): number {
  const needed = (1.04 / error) ** 2;
  let registers = 128;
  while (registers < needed) registers *= 2;
  return registers;
}

/** The size of a sketch, in hashes. */
export const weightOf = (sketch: HyperLogLog): number =>
  sketch instanceof Set ? sketch.size : sketch.length / REGISTERS_PER_HASH;

function raiseRegister(registers: Uint8Array, hash: number): void {
  const index = (hash >>> RANK_BITS) & (registers.length - 1);
  const rank = hash & MAX_RANK;
  if (rank > (registers[index] as number)) registers[index] = rank;
}

function toRegisters(hashes: Set<number>, registerCount: number): Uint8Array {
  const registers = new Uint8Array(registerCount);
  for (const hash of hashes) raiseRegister(registers, hash);
  return registers;
}

export function addHash(sketch: HyperLogLog, hash: number, registerCount: number): HyperLogLog {
  if (sketch instanceof Set) {
    sketch.add(hash);
    return sketch.size > registerCount / REGISTERS_PER_HASH ? toRegisters(sketch, registerCount) : sketch;
  }
  raiseRegister(sketch, hash);
  return sketch;
}

export function unite(into: HyperLogLog, other: HyperLogLog, registerCount: number): HyperLogLog {
  if (other instanceof Set) {
    let union = into;
    for (const hash of other) union = addHash(union, hash, registerCount);
    return union;
  }
  if (into instanceof Set) return unite(other.slice(), into, registerCount);
  for (let index = 0; index < registerCount; index++) {
    into[index] = Math.max(into[index] as number, other[index] as number);
  }
  return into;
}

/** Ertl's sigma: what the empty registers, which are this share of all, add to the harmonic sum. */
function sigma(share: number): number {
  let sum = share;
  for (let power = share * share, weight = 1; power > 0; power *= power, weight *= 2) sum += power * weight;
  return sum;
}

/** Ertl's improved estimator (2017), which needs no table of corrections for small counts. */
export function estimate(sketch: HyperLogLog): number {
  if (sketch instanceof Set) return sketch.size;
  const registerCount = sketch.length;
  let empty = 0;
  let harmonicSum = 0;
  for (let index = 0; index < registerCount; index++) {
    const rank = sketch[index] as number;
    if (rank === 0) empty++;
    else harmonicSum += 0.5 / (1 << (rank - 1));
  }
  harmonicSum += registerCount * sigma(empty / registerCount);
  return Math.round(registerCount ** 2 / (2 * Math.LN2 * harmonicSum));
}
