/** One application of `assignWatermarks` to a source. */
export interface InputRegistration {
  /** The run in which it was last subscribed. */
  run: number;
  /** Whether that was as the run began, rather than later, as in a `concat`. */
  prompt: boolean;
}

/**
 * The inputs that hold the watermark back although they are not subscribed: those just applied, and,
 * when a pipeline is subscribed again, those of its inputs whose turn has yet to come.
 */
export class PendingInputs {
  readonly #awaited = new Set<InputRegistration>();
  /** The inputs applied together while nothing was subscribed: the pipeline that may run again. */
  #pipeline: InputRegistration[] = [];
  #pipelineHasRun = false;

  get isAwaiting(): boolean {
    return this.#awaited.size > 0;
  }

  /** `atRest` means that nothing is subscribed. An input applied at any other time lasts for one run. */
  apply(atRest: boolean): InputRegistration {
    if (atRest && this.#pipelineHasRun) {
      // A new pipeline is being built, and the old one's inputs may never come back.
      this.#pipeline = [];
      this.#awaited.clear();
      this.#pipelineHasRun = false;
    }
    const registration = { run: -1, prompt: false };
    if (atRest) this.#pipeline.push(registration);
    this.#awaited.add(registration);
    return registration;
  }

  arrive(registration: InputRegistration, run: number, prompt: boolean): void {
    const isReturning =
      !this.#awaited.delete(registration) && registration.run < run && this.#pipeline.includes(registration);
    registration.run = run;
    registration.prompt = prompt;
    this.#pipelineHasRun = true;
    if (isReturning) for (const other of this.#pipeline) if (other.run < run) this.#awaited.add(other);
  }

  /** Once a run is underway, an input that was prompt last time, and is missing, is not coming. */
  dismissAbsent(): void {
    for (const registration of this.#awaited) if (registration.prompt) this.#awaited.delete(registration);
  }

  /** When nothing is subscribed any more: inputs made for that run are not coming either. */
  endRun(): void {
    for (const registration of this.#awaited)
      if (!this.#pipeline.includes(registration)) this.#awaited.delete(registration);
  }
}
