/**
 * One of a join's two inputs: the stream that it is piped on is `'left'`, and its argument `'right'`.
 *
 * @example
 * const late: Record<JoinSide, number> = { left: 0, right: 0 };
 */
export type JoinSide = 'left' | 'right';

/**
 * Which events of a join get a result without a match: none (`'inner'`), those of one side, or all (`'full'`).
 *
 * @example
 * const type: JoinType = 'left';
 */
export type JoinType = 'inner' | 'left' | 'right' | 'full';

export const SIDES = ['left', 'right'] as const;

export const JOIN_TYPES = ['inner', 'left', 'right', 'full'] as const;

export type BySide<V> = Readonly<Record<JoinSide, V>>;

/** An event with the side that it came from. The same object may come from both, as in a self-join. */
export interface SideEvent {
  readonly side: JoinSide;
  readonly event: unknown;
}

export function bySide<V>(make: (side: JoinSide) => V): BySide<V> {
  return { left: make('left'), right: make('right') };
}

/** Whether a side's events get a result even without a match. */
export const isOuter = (type: JoinType, side: JoinSide): boolean => type === side || type === 'full';
