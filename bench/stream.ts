export interface Event {
  readonly key: string;
  readonly time: number;
  readonly value: number;
}

/** An event whose value is a price in cents, which no binary fraction holds exactly. */
export interface Trade extends Event {
  readonly user: string;
}

/** On a whole minute, so that the first window is a full one. */
export const ORIGIN = 1_700_000_040_000;
const EVENTS = 5_000_000;
const USERS = 50_000;

/** Marsaglia's xorshift, as fractions from 0 up to 1. */
function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

function makeNames(length: number, random: () => number): string[] {
  return Array.from({ length }, (_, index) => `${Math.floor(random() * 36 ** 5).toString(36)}${index}`);
}

/** Events in order, ten to the millisecond. Values are quarters, whose sums are exact in any order. */
export function makeStream(keyCount: number, length = EVENTS): Event[] {
  const random = seededRandom(20200415);
  const keys = makeNames(keyCount, random);
  return Array.from({ length }, (_, index) => ({
    key: keys[Math.floor(random() * keyCount)] as string,
    time: ORIGIN + Math.floor(index / 10),
    value: Math.floor(random() * 400) / 4,
  }));
}

/** The same stream, with prices from 0.01 to 100 as values, and one of 50,000 users in each event. */
export function makeTrades(keyCount: number, length: number): Trade[] {
  const random = seededRandom(2);
  const users = makeNames(USERS, random);
  return makeStream(keyCount, length).map(({ key, time }) => ({
    key,
    time,
    value: Math.ceil(random() * 10_000) / 100,
    user: users[Math.floor(random() * USERS)] as string,
  }));
}

/** The same events, each delayed by up to `most` ms. They are copied, so that they lie in memory as they arrive. */
export function withDisorder(events: readonly Event[], most: number): Event[] {
  const random = seededRandom(1);
  const arrivals: Event[][] = [];
  for (const event of events)
    (arrivals[event.time - ORIGIN + Math.floor(random() * most)] ??= []).push(event);
  return arrivals.flat().map(({ key, time, value }) => ({ key, time, value }));
}
