import { refuse } from '../base/errors.js';
import { Options } from '../base/options.js';
import { checkField, checkName } from './sql/names.js';
import { quote } from './sql/syntax.js';

function checkTable(table: unknown, subject: string): string {
  const path: unknown[] = Array.isArray(table) ? table : [table];
  if (!path.length || path.length > 3 || !path.every((name) => typeof name === 'string')) {
    refuse(subject, table, 'a name, or a list of catalog, database and name');
  }
  return path.map((name) => quote(checkName(name, subject))).join('.');
}

function checkFields(fields: unknown, subject: string): string[] {
  if (!Array.isArray(fields) || !fields.every((field) => typeof field === 'string')) {
    refuse(
      subject,
      fields,
      "a list of the fields to return, such as ['id', 'price'], since the results hold events",
    );
  }
  return fields.map((field) => checkField(field, subject));
}

/** A table on Flink, as the first argument of `toFlinkSql` describes it. */
export class Table {
  /** Quoted. */
  readonly name: string;
  readonly #options: Options;
  readonly #unread: Set<string>;
  #right: Table | undefined;

  static read(options: unknown): Table {
    return new Table(new Options('toFlinkSql', options, ['table', 'fields', 'right']));
  }

  private constructor(options: Options) {
    this.name = options.required('table', checkTable);
    this.#options = options;
    this.#unread = new Set(['fields', 'right'].filter((name) => options.has(name)));
  }

  /** The fields to return, for a query whose results hold events. */
  fields(): string[] {
    this.#unread.delete('fields');
    return this.#options.required('fields', checkFields);
  }

  /** The other table of a join. */
  right(): Table {
    if (!this.#options.has('right'))
      this.#options.refuse('right', "a join's other table, as { table: 'payments' }");
    this.#unread.delete('right');
    return (this.#right ??= new Table(this.#options.nested('right', ['table', 'fields'])));
  }

  subject(option: 'table' | 'fields'): string {
    return this.#options.subject(option);
  }

  /** Refuses what the finished query had no use for. */
  checkAllRead(): void {
    if (this.#unread.has('fields'))
      this.#options.fail('fields', 'is only for results that hold events; remove it');
    if (this.#unread.has('right')) this.#options.fail('right', 'is only for a join; remove it');
    this.#right?.checkAllRead();
  }
}
