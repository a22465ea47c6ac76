import { show } from '../../base/show.js';
import { unsupported } from '../unsupported.js';

/** The columns that a window table function adds to its input. */
const WINDOW_COLUMNS = ['window_start', 'window_end', 'window_time'];

const MAX_NAME_LENGTH = 256;

/** Refuses the few names that quoting cannot save. */
export function checkName(name: string, subject: string): string {
  if (name === '' || name === '*' || /[\r\n]/.test(name) || name.length > MAX_NAME_LENGTH) {
    unsupported(
      subject,
      `a name there has 1 to ${MAX_NAME_LENGTH} characters on one line and is not "*"; rename ${show(name)}`,
    );
  }
  return name;
}

/** The column that a selector reads. */
export function checkField(selector: unknown, subject: string): string {
  if (typeof selector !== 'string') {
    unsupported(subject, 'it is a function; give the name of a field, which may be a computed column');
  }
  if (WINDOW_COLUMNS.includes(selector)) {
    unsupported(subject, `Flink adds a column ${show(selector)} of its own; rename the field`);
  }
  return checkName(selector, subject);
}

/** The column names of one `SELECT`, which must all differ. */
export class ColumnNames {
  readonly #taken: Set<string>;

  constructor(taken: readonly string[] = []) {
    this.#taken = new Set(taken);
  }

  /** Takes a name that comes from the option `subject`, or refuses that option. */
  claim(name: string, subject: string): string {
    if (this.#taken.has(name)) {
      unsupported(subject, `the query would have two columns called ${show(name)}; rename one`);
    }
    this.#taken.add(checkName(name, subject));
    return name;
  }

  /** Takes a name for a column that only the query itself reads: `name`, with as many underscores as it needs. */
  fresh(name: string): string {
    if (this.#taken.has(name)) return this.fresh(`_${name}`);
    this.#taken.add(name);
    return name;
  }
}
