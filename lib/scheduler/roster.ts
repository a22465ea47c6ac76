/** One application of `assignWatermarks` to a source. */
export interface Seat {
  /** The run in which it was last subscribed. */
  run: number;
  /** Whether that was as the run began, rather than later, as in a `concat`. */
  prompt: boolean;
}

/**
 * The inputs that hold the watermark back although they are not subscribed: those just applied, and,
 * when a pipeline is subscribed again, those of its inputs whose turn has yet to come.
 */
export class Roster {
  readonly #awaited = new Set<Seat>();
  /** The inputs applied together while nothing was subscribed: the pipeline that may run again. */
  #cast: Seat[] = [];
  #castHasRun = false;

  get isAwaiting(): boolean {
    return this.#awaited.size > 0;
  }

  /** `atRest` means that nothing is subscribed. An input applied at any other time lasts for one run. */
  apply(atRest: boolean): Seat {
    if (atRest && this.#castHasRun) {
      // A new pipeline is being built, and the old one's inputs may never come back.
      this.#cast = [];
      this.#awaited.clear();
      this.#castHasRun = false;
    }
    const seat = { run: -1, prompt: false };
    if (atRest) this.#cast.push(seat);
    this.#awaited.add(seat);
    return seat;
  }

  arrive(seat: Seat, run: number, prompt: boolean): void {
    const isReturning = !this.#awaited.delete(seat) && seat.run < run && this.#cast.includes(seat);
    seat.run = run;
    seat.prompt = prompt;
    this.#castHasRun = true;
    if (isReturning) for (const other of this.#cast) if (other.run < run) this.#awaited.add(other);
  }

  /** Once a run is underway, an input that was prompt last time, and is missing, is not coming. */
  dismissAbsent(): void {
    for (const seat of this.#awaited) if (seat.prompt) this.#awaited.delete(seat);
  }

  /** When nothing is subscribed any more: inputs made for that run are not coming either. */
  endRun(): void {
    for (const seat of this.#awaited) if (!this.#cast.includes(seat)) this.#awaited.delete(seat);
  }
}
