/**
 * The rows of both sides of a join as one stream, whose watermark is the lesser of theirs. The sides share the
 * columns of the time and the key. Each other column belongs to one side, and is NULL in the other's rows:
 *
 * ```text
 * time  key  side   left_id  right_price
 * 3     a    right  NULL     9.5
 * 5     a    left   17       NULL
 * ```
 */
import { namesOf } from '../keys.js';
import { ColumnNames } from '../sql/names.js';
import { as, quote, select, unionAll } from '../sql/syntax.js';
import { returnedField } from '../time-column.js';
import { aliasedTable, columnOf, keyOf, type Side, type Sides } from './sides.js';

/** A column of the stream, and its expression in the rows of a side. */
interface UnionColumn {
  readonly name: string;
  readonly expressionIn: (side: Side) => string;
}

export class BothSides {
  /** The names of the columns that the sides share. Those of the key are the left side's. */
  readonly time: string;
  readonly key: readonly string[];
  readonly #sides: Sides;
  readonly #names: ColumnNames;
  readonly #columns: UnionColumn[] = [];
  /** The names of the fields that were added, by their expressions. */
  readonly #fields = new Map<string, string>();
  readonly #sideColumn: string;

  constructor(sides: Sides) {
    this.#sides = sides;
    this.key = namesOf(sides[0].keys.columns);
    this.#names = new ColumnNames(this.key);
    for (const [index, name] of this.key.entries()) {
      this.#columns.push({ name, expressionIn: (side) => keyOf(side)[index] as string });
    }
    this.time = this.add('event_time', (side) => columnOf(side, side.time.name));
    this.#sideColumn = this.add('side', (side) => `CAST('${side.name}' AS STRING)`);
  }

  /** Adds a column, and returns its name. */
  add(wanted: string, expressionIn: (side: Side) => string): string {
    const name = this.#names.fresh(wanted);
    this.#columns.push({ name, expressionIn });
    return name;
  }

  /** The name of the column that holds one side's field. */
  field(side: Side, field: string): string {
    const expression = returnedField(field, side.time, columnOf(side, field));
    const name =
      this.#fields.get(expression) ?? this.add(`${side.name}_${this.#fields.size}`, () => expression);
    this.#fields.set(expression, name);
    return name;
  }

  /** The condition that a row comes from this side. */
  isFrom(side: Side): string {
    return `${quote(this.#sideColumn)} = '${side.name}'`;
  }

  /** The stream, with the columns added so far. */
  query(): string {
    const [left, right] = this.#sides;
    const rowsOf = (side: Side, other: Side): string =>
      select(
        this.#columns.map(({ name, expressionIn }) => as(expressionIn(side), name)),
        // This join matches nothing, and Flink plans it away. It gives the other side's NULLs their types.
        `FROM ${aliasedTable(side)} LEFT JOIN ${aliasedTable(other)} ON FALSE`,
      );
    return unionAll([rowsOf(left, right), rowsOf(right, left)]);
  }
}
