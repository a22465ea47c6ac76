const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A path that is longer shows only its two ends. */
const LONGEST_PATH = 200;

/**
 * A value that cannot be saved, or a stored one that makes no sense. It gathers the path to that value as
 * it rises through the code that walks the data, so a walk that succeeds spends nothing on paths.
 */
export class DataError extends Error {
  #path = '';

  /** Such as `windows[2].state.socket`. Empty for the value at the top. */
  get path(): string {
    const path = this.#path.replace(/^\./, '');
    if (path.length <= LONGEST_PATH) return path;
    return `${path.slice(0, LONGEST_PATH / 2)}…${path.slice(-LONGEST_PATH / 2)}`;
  }

  /** Notes that the value lies under this field or index. */
  under(step: string | number): this {
    const isName = typeof step === 'string' && IDENTIFIER.test(step);
    this.#path = (isName ? `.${step}` : `[${JSON.stringify(step)}]`) + this.#path;
    return this;
  }
}

/** For a `catch` around the work on one field or item. Other errors pass as they are. */
export const under = (step: string | number, error: unknown): unknown =>
  error instanceof DataError ? error.under(step) : error;

/** What went wrong, as the end of a sentence. */
export function explain(error: unknown): string {
  if (error instanceof DataError) return `${error.path || 'it'} ${error.message}`;
  return (error instanceof Error ? error.message : String(error)).replace(/\.$/, '');
}
