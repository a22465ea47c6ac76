/** What a spec says about its figure. Everything else in the figure is recorded. */
export interface Captions {
  /** The file's name, without `.svg`. */
  name: string;
  /** The operator and the options that matter. */
  caption: string;
  /** A label for each `events` and each `expectWindows`, where there are several. */
  inputs?: string[];
  outputs?: string[];
  /** Whether the frames matter as readings of the wall clock. */
  clock?: boolean;
  /** Whether to say of each result if it is final. */
  final?: boolean;
}

export type Mark = { frame: number } & (
  | { kind: 'event'; text: string; note?: string; dropped?: boolean }
  | { kind: 'watermark'; text: string }
  /** A result that has no window, such as a joined pair, shows its time there and has no `timing`. */
  | { kind: 'result'; window: string; lines: string[]; timing?: 'early' | 'onTime' | 'late' }
  | { kind: 'complete' }
  | { kind: 'error' }
);

export interface Lane {
  label: string;
  marks: Mark[];
}

/** What one run of a spec saw, as plain data. */
export interface Figure extends Captions {
  /** The spec's title. */
  title: string;
  inputLanes: Lane[];
  outputLanes: Lane[];
}

declare module 'vitest' {
  interface TaskMeta {
    figure?: Figure;
  }
}
