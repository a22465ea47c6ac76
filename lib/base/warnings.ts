/** One subscription's warnings. Each cause is reported once, however often it comes up. */
export class Warnings {
  readonly #given = new Set<string>();

  has(cause: string): boolean {
    return this.#given.has(cause);
  }

  /** `message` names the operator, the cause and the fix. */
  once(cause: string, message: string): void {
    if (this.#given.has(cause)) return;
    this.#given.add(cause);
    console.warn(message);
  }
}
