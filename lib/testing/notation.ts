import type { TimeWindow } from '../base/window.js';
import { isInRange, parseTimestamp } from '../time/timestamp.js';
import type { Cast } from './cast.js';
import { misuse } from './marbles.js';
import { equal, isList, isRecord, isResult } from './values.js';

export type Test = (actual: unknown) => boolean;

const WINDOW = /^\[([^[\](),'"]+),([^[\](),'"]+)\)/;
const QUOTED = /^'(?:[^'\\]|\\.)*'|^"(?:[^"\\]|\\.)*"/s;
const WORD = /^[^\s,:[\]{}()'"#]+/;
const NUMBER = /^[+-]?(Infinity|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?)$/;
const CONSTANTS = new Map<string, unknown>([true, false, null, undefined, NaN].map((v) => [String(v), v]));

function literal(word: string): unknown {
  if (CONSTANTS.has(word)) return CONSTANTS.get(word);
  if (NUMBER.test(word)) return Number(word);
  return /^-?\d+n$/.test(word) ? BigInt(word.slice(0, -1)) : word;
}

/** Whether a string reads back as itself without quotes. */
export const isBare = (text: string): boolean => WORD.exec(text)?.[0] === text && literal(text) === text;

/**
 * Reads the text of an expectation into a test of a value.
 *
 * ```text
 * value   window entry [early | late] [replaces window...] [final | not final]
 *         #rank entry  |  [value, ...]  |  {name: value, ...}  |  'quoted'  |  word
 * entry   [value:] value
 * ```
 */
class Reader {
  readonly #subject: string;
  readonly #text: string;
  readonly #cast: Cast;
  #rest: string;

  constructor(subject: string, text: string, cast: Cast) {
    this.#subject = subject;
    this.#text = text;
    this.#cast = cast;
    this.#rest = text.trim();
  }

  all(): Test {
    const test = this.#value();
    return this.#rest ? this.#stuck('the end') : test;
  }

  #value(): Test {
    const window = this.#window();
    if (window) return this.#result(window);
    const rank = this.#take(/^#(\d+)/)?.[1];
    if (rank) {
      const entry = this.#entry();
      return (actual) => isResult(actual) && actual.rank === Number(rank) && entry(actual);
    }
    if (this.#take(/^\[/)) return this.#list();
    if (this.#take(/^\{/)) return this.#record();
    const quoted = this.#quoted();
    if (quoted !== undefined) return (actual) => actual === quoted;
    const word = this.#take(WORD)?.[0] ?? this.#stuck('a value');
    return (actual) => equal(actual, literal(word)) || this.#cast.lettersOf(actual).includes(word);
  }

  #entry(): Test {
    const first = this.#value();
    const [key, value] = this.#take(/^:/)
      ? [first, this.#value()]
      : [(actual: unknown) => actual === undefined, first];
    return (actual) => isResult(actual) && key(actual.key) && value(actual.value);
  }

  #result(window: TimeWindow): Test {
    const entry = this.#entry();
    const timing = this.#take(/^(early|onTime|late)\b/)?.[0] ?? 'onTime';
    const replaces = this.#take(/^replaces\b/) && this.#windows();
    const finality = this.#take(/^(not\s+)?final\b/);
    return (actual) =>
      isResult(actual) &&
      equal(actual.window, window) &&
      entry(actual) &&
      actual.timing === timing &&
      (!replaces || equal(actual.replaces, replaces)) &&
      (!finality || actual.final === !finality[1]);
  }

  #list(): Test {
    const items = this.#until(']', () => this.#value());
    return (actual) =>
      isList(actual) && actual.length === items.length && items.every((item, index) => item(actual[index]));
  }

  #record(): Test {
    const fields = this.#until('}', () => {
      const name = this.#quoted() ?? this.#take(WORD)?.[0] ?? this.#stuck("a field's name");
      return this.#take(/^:/) ? { name, test: this.#value() } : this.#stuck("':'");
    });
    const names = fields.map(({ name }) => name).sort();
    return (actual) =>
      isRecord(actual) &&
      equal(Object.keys(actual).sort(), names) &&
      fields.every(({ name, test }) => test(actual[name]));
  }

  #until<T>(closer: string, read: () => T): T[] {
    const items: T[] = [];
    while (!this.#take(new RegExp(`^\\${closer}`))) {
      if (items.length && !this.#take(/^,/)) this.#stuck(`',' or '${closer}'`);
      items.push(read());
    }
    return items;
  }

  #windows(): TimeWindow[] {
    const windows: TimeWindow[] = [];
    for (let window; (window = this.#window());) windows.push(window);
    return windows.length ? windows : this.#stuck('a window');
  }

  #window(): TimeWindow | undefined {
    const [, start, end] = this.#take(WINDOW) ?? [];
    return start && end ? { start: this.#bound(start.trim()), end: this.#bound(end.trim()) } : undefined;
  }

  #bound(text: string): number {
    if (NUMBER.test(text)) return Number(text);
    const time = parseTimestamp(text);
    return isInRange(time) ? time : this.#stuck('milliseconds or a timestamp', text);
  }

  #quoted(): string | undefined {
    const text = this.#take(QUOTED)?.[0];
    return text?.slice(1, -1).replace(/\\(.)/gs, '$1');
  }

  #take(token: RegExp): RegExpExecArray | null {
    const match = token.exec(this.#rest);
    if (match) this.#rest = this.#rest.slice(match[0].length).trimStart();
    return match;
  }

  #stuck(wanted: string, found = this.#rest): never {
    return misuse(
      this.#subject,
      `cannot read "${this.#text}": expected ${wanted}, found ${found ? `"${found}"` : 'the end'}. ` +
        'A result is written like "[0,10) 2" or "[0,10) key: 2 late"',
    );
  }
}

export const readNotation = (subject: string, text: string, cast: Cast): Test =>
  new Reader(subject, text, cast).all();
