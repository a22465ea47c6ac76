import { ATTACH, type Attachment, type CheckpointPart, type SubscribedOperator } from '../base/checkpoint.js';
import { EventTimeError, refuse, show } from '../base/errors.js';
import { Options } from '../base/options.js';
import { explain } from './data-error.js';
import { readSnapshot, writeSnapshot, type Content, type Snapshot, type StoredPart } from './snapshot.js';
import { encodeOrFail, snapshotFailed, SubscribedPart } from './subscribed-part.js';
import { decode } from './values/decode.js';
import type { Json } from './values/json.js';

/**
 * The options of a {@link Checkpoint}.
 *
 * @example
 * const forgiving: CheckpointConfig = { onDiscard: (error) => console.warn(error.message) };
 */
export interface CheckpointConfig {
  /**
   * Takes an `INVALID_SNAPSHOT` or `SNAPSHOT_MISMATCH` error in place of the constructor or the stream. What
   * could not be restored then starts empty.
   */
  onDiscard?: (error: EventTimeError) => void;
}

type PartStatus = 'notBegun' | SubscribedPart | 'completed' | 'unsubscribed';

const NO_POSITION: Json = '$undefined';

/**
 * Saves the state of a pipeline's operators as one string, and starts them from it again. Cut a run between
 * any two events, save, and go on in a new process: the results are those of the run that was never cut.
 *
 * `P` is the type of the position, which says how far the source had come.
 *
 * @example
 * const checkpoint = new Checkpoint<number>(localStorage.getItem('trades'), { onDiscard: console.warn });
 * let lastId = checkpoint.position;
 * const today$ = defer(() => tradesAfter(checkpoint.position)).pipe(
 *   tap((trade) => (lastId = trade.id)),
 *   cumulate({ size: '1d', step: '1m', time: 'at', aggregate: agg.sum('price'), checkpoint: checkpoint.for('today') }),
 * );
 * addEventListener('pagehide', () => localStorage.setItem('trades', checkpoint.save(lastId)));
 */
export class Checkpoint<P = unknown> {
  readonly #onDiscard: ((error: unknown) => unknown) | undefined;
  readonly #parts = new Map<string, PartStatus>();
  #latest: Snapshot | undefined;

  /** `snapshot` is a text that `save` returned. `null`, `undefined` and `''` start empty. */
  constructor(snapshot?: string | null, config: CheckpointConfig = {}) {
    this.#onDiscard = new Options('Checkpoint', config, ['onDiscard']).callback('onDiscard');
    if (snapshot === undefined || snapshot === null || snapshot === '') return;
    this.#latest = this.#orDiscard(() => readSnapshot(snapshot));
  }

  /** The position of the latest snapshot, which is where a source has to go on from. */
  get position(): P | undefined {
    return decode(this.#storedPosition) as P | undefined;
  }

  /** The value for an operator's `checkpoint` option. Each operator needs a name of its own. */
  for(name: string): CheckpointPart {
    if (typeof name !== 'string' || !name) refuse('Checkpoint.for: name', name, 'a string that is not empty');
    if (!this.#parts.has(name)) this.#parts.set(name, 'notBegun');
    const part = { partName: name, [ATTACH]: (operator: SubscribedOperator) => this.#attach(name, operator) };
    return part;
  }

  /**
   * Takes a snapshot of the operators that are subscribed, which becomes the latest. Without a `position`,
   * it keeps the last one. With no operator subscribed, it returns the latest snapshot unchanged, or `''`
   * if there is none.
   *
   * It throws `SNAPSHOT_FAILED` if an operator is in mid-step, or holds a value that cannot come back.
   */
  save(position?: P): string {
    const subscribed = [...this.#parts.values()].filter((status) => status instanceof SubscribedPart);
    if (!subscribed.length) return this.#latest?.text ?? '';
    for (const part of subscribed) part.checkAtRest();
    const content = this.#contentAt(
      position === undefined ? this.#storedPosition : encodeOrFail('the position', position),
    );
    try {
      this.#latest = writeSnapshot(content);
    } catch (error) {
      throw snapshotFailed(`the snapshot cannot be written: ${explain(error)}. Keep fewer events or keys`);
    }
    return this.#latest.text;
  }

  get #storedPosition(): Json {
    return this.#latest ? this.#latest.position : NO_POSITION;
  }

  #contentAt(position: Json): Content {
    // A part that is waiting its turn, as in a `concat`, has missed nothing while the position stands still.
    const standsStill =
      position !== NO_POSITION && JSON.stringify(position) === JSON.stringify(this.#storedPosition);
    const stillValid = standsStill ? this.#latest?.parts : undefined;
    const parts: StoredPart[] = [];
    for (const [name, status] of this.#parts) {
      if (status instanceof SubscribedPart) parts.push(status.save());
      else if (status === 'completed') parts.push({ name });
      else if (status === 'notBegun') parts.push(stillValid?.find((part) => part.name === name) ?? { name });
    }
    return { position, parts };
  }

  #attach(name: string, operator: SubscribedOperator): Attachment {
    if (this.#parts.get(name) instanceof SubscribedPart) {
      operator.options.fail(
        'checkpoint',
        `${show(name)} already has a subscription, and a part holds the state of only one. ` +
          'Give each operator a name of its own, and use share() for several subscribers',
      );
    }
    const part = new SubscribedPart(name, operator);
    this.#parts.set(name, part);
    return {
      restore: () => this.#restore(part),
      detach: (completed) => {
        if (this.#parts.get(name) === part) this.#parts.set(name, completed ? 'completed' : 'unsubscribed');
      },
    };
  }

  #restore(part: SubscribedPart): boolean {
    const snapshot = this.#latest;
    if (!snapshot) return false;
    part.restoring = true;
    try {
      const restore = this.#orDiscard(() => part.prepare(snapshot));
      restore?.();
      return restore !== undefined;
    } finally {
      part.restoring = false;
    }
  }

  /** `read` throws only `INVALID_SNAPSHOT` and `SNAPSHOT_MISMATCH`. */
  #orDiscard<T>(read: () => T): T | undefined {
    const onDiscard = this.#onDiscard;
    try {
      return read();
    } catch (error) {
      const { code, message } = error as EventTimeError;
      if (!onDiscard)
        throw new EventTimeError(
          code,
          `${message} To start it empty instead, pass onDiscard to the Checkpoint.`,
        );
      onDiscard(new EventTimeError(code, `${message} It starts empty.`));
      return undefined;
    }
  }
}
