// One input may carry several streams that each keep their own time, such as devices or Kafka partitions. If
// a has reached 100 and b only 40, the input's watermark is 40, so that b's events are not late. Once b has
// been silent for `idleAfter` it is idle, and the watermark is 100. Flink's StatusWatermarkValve does the same.

import { toId, type KeyId } from '../base/key-id.js';
import { KeyMap } from '../base/key-map.js';
import { Heap, trackSlot } from '../time/heap.js';
import type { WatermarkPolicy } from './watermark-policy.js';

interface Partition {
  id: KeyId;
  watermark: number;
  /** The clock time of its last event, or of the subscription. */
  lastEventAt: number;
  /** In the heap of active partitions; -1 while idle. */
  slot: number;
}

/** The watermarks of one input's partitions, and which of them are idle. No `partitionBy` means one. */
export class Partitions {
  readonly #policy: WatermarkPolicy;
  readonly #all = new KeyMap<Partition>();
  readonly #active = new Heap<Partition>(trackSlot);
  /** The active ones, longest silent first. Kept only with `idleAfter`. */
  readonly #bySilence = new Set<Partition>();
  /** Stands in for the input until its first event names a partition. */
  #unnamed: Partition | undefined;

  constructor(policy: WatermarkPolicy, now: number) {
    this.#policy = policy;
    for (const id of policy.partitions) this.#markActive(this.#partition(id), -Infinity, now);
    if (!this.#all.size) {
      this.#unnamed = this.#partition(this);
      this.#markActive(this.#unnamed, -Infinity, now);
    }
  }

  get allIdle(): boolean {
    return !this.#active.items.length;
  }

  /** The least watermark of the active partitions. */
  get least(): number {
    return this.#active.due;
  }

  values(): Iterable<Readonly<Partition>> {
    return this.#all.values();
  }

  observe(event: unknown, watermark: number, now: number): void {
    if (this.#unnamed) {
      this.#markIdle(this.#unnamed);
      this.#all.delete(this.#unnamed);
      this.#unnamed = undefined;
    }
    this.#markActive(this.#partition(toId(this.#policy.partitionOf?.(event))), watermark, now);
  }

  /** Marks the silent partitions idle, and returns the clock time at which the next one may be. */
  expire(now: number): number {
    for (const partition of this.#bySilence) {
      // After a clock steps back, silence counts from the new reading.
      partition.lastEventAt = Math.min(partition.lastEventAt, now);
      const deadline = partition.lastEventAt + (this.#policy.idleAfter as number);
      if (deadline > now) return deadline;
      this.#markIdle(partition);
    }
    return Infinity;
  }

  #partition(id: KeyId): Partition {
    const partition =
      this.#all.get(id) ?? this.#all.add({ id, watermark: -Infinity, lastEventAt: 0, slot: -1 });
    const limit = this.#policy.partitionLimit;
    if (this.#all.size > limit.most) limit.exceeded('Give partitionBy fewer partitions');
    return partition;
  }

  #markActive(partition: Partition, watermark: number, now: number): void {
    partition.lastEventAt = now;
    if (watermark > partition.watermark) {
      partition.watermark = watermark;
      if (partition.slot >= 0) this.#active.retime(partition.slot, watermark);
    }
    if (partition.slot < 0) this.#active.push(partition, partition.watermark);
    if (this.#policy.idleAfter) {
      this.#bySilence.delete(partition);
      this.#bySilence.add(partition);
    }
  }

  #markIdle(partition: Partition): void {
    if (partition.slot >= 0) this.#active.remove(partition.slot);
    this.#bySilence.delete(partition);
  }
}
