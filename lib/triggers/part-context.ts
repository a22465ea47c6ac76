import { MemoryContext, type TriggerMemory } from './context.js';
import type { TriggerContext } from './trigger.js';

/** The context of one trigger among several. The outer context holds each timer for as long as any of them does. */
export class PartContext extends MemoryContext {
  readonly #all: readonly TriggerMemory[];
  readonly #outer: TriggerContext;

  constructor(own: TriggerMemory, all: readonly TriggerMemory[], outer: TriggerContext) {
    super(own, outer.window, outer);
    this.#all = all;
    this.#outer = outer;
  }

  override setEventTimer(time: number): void {
    super.setEventTimer(time);
    this.#outer.setEventTimer(time);
  }

  override deleteEventTimer(time: number): void {
    super.deleteEventTimer(time);
    if (!this.#all.some((memory) => memory.eventTimers.includes(time))) this.#outer.deleteEventTimer(time);
  }

  override setProcessingTimer(time: number): void {
    super.setProcessingTimer(time);
    this.#outer.setProcessingTimer(time);
  }

  override deleteProcessingTimer(time: number): void {
    super.deleteProcessingTimer(time);
    if (!this.#all.some((memory) => memory.processingTimers.includes(time)))
      this.#outer.deleteProcessingTimer(time);
  }
}
