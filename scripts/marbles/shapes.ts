import type { Mark } from './figure.js';
import { element, path, text, textWidth, type Markup } from './svg.js';

/** Something to draw, measured from the point where it sits on its lane. */
export interface Shape {
  readonly left: number;
  readonly right: number;
  readonly below: number;
  draw(x: number, y: number): Markup[];
}

/** How far every shape may reach above its lane. */
export const RADIUS = 15;
const LINE = 17;
const TIMINGS = { early: 'early', onTime: 'on time', late: 'late' };

const box = (x: number, y: number, half: number, height: number, rx: number): Markup =>
  element('rect', { class: 'shape', x: x - half, y: y - RADIUS, width: 2 * half, height, rx });

const centred = (style: string, half: number, below: number, parts: Shape['draw']): Shape => ({
  left: half,
  right: half,
  below,
  draw: (x, y) => [element('g', { class: style }, parts(x, y))],
});

const halfOf = (content: string): number => Math.ceil(textWidth(content) / 2);

function shapeOf(mark: Mark): Shape {
  switch (mark.kind) {
    case 'event': {
      const { note = '' } = mark;
      const half = Math.max(RADIUS, halfOf(mark.text) + 6);
      const style = mark.dropped ? 'dropped' : 'event';
      return centred(style, Math.max(half, halfOf(note)), RADIUS + (note ? LINE : 0), (x, y) => [
        box(x, y, half, 2 * RADIUS, RADIUS),
        text(x, y + 4.5, 'strong', mark.text),
        ...(note ? [text(x, y + RADIUS + 14, 'note', note)] : []),
      ]);
    }
    case 'watermark': {
      const half = Math.max(14, halfOf(mark.text) + 5);
      return centred('watermark', half, RADIUS, (x, y) => [
        path('shape', `M${x - half} ${y - 12}h${2 * half}v20l${-half} 8l${-half} -8z`),
        text(x, y + 3.5, 'strong', mark.text),
      ]);
    }
    case 'result': {
      const { window, lines, timing } = mark;
      const tags = timing ? [TIMINGS[timing]] : [];
      const rows = [window, ...lines, ...tags];
      const half = Math.max(...rows.map(halfOf)) + 7;
      const height = rows.length * LINE + 10;
      return centred(timing ?? 'onTime', half, height - RADIUS, (x, y) => [
        box(x, y, half, height, 6),
        text(x, y + 3, 'strong', window),
        ...lines.map((line, index) => text(x, y + 3 + (index + 1) * LINE, 'value', line)),
        ...tags.map((tag) => text(x, y + 3 + (lines.length + 1) * LINE, 'tag', tag)),
      ]);
    }
    case 'complete':
      return centred('complete', 1, RADIUS, (x, y) => [path('ending', `M${x} ${y - 11}v22`)]);
    case 'error':
      return centred('error', 8, RADIUS, (x, y) => [path('ending', `M${x - 8} ${y - 8}l16 16m0 -16l-16 16`)]);
  }
}

/** The marks of one lane in one frame: values from the top down in their order, and then the ending beside them. */
export function clusterOf(marks: readonly Mark[]): Shape {
  const isEnding = ({ kind }: Mark): boolean => kind === 'complete' || kind === 'error';
  const values = marks.filter((mark) => !isEnding(mark)).map(shapeOf);
  const [ending] = marks.filter(isEnding).map(shapeOf);
  if (ending && !values.length) return ending;

  const half = Math.max(...values.map(({ left }) => left));
  let depth = 0;
  let below = 0;
  const stacked = values.map((shape) => {
    const top = depth;
    below = top + shape.below;
    depth = below + RADIUS + 5;
    return { shape, top };
  });
  const beside = half + 8 + (ending?.left ?? 0);
  return {
    left: half,
    right: ending ? beside + ending.right : half,
    below,
    draw: (x, y) => [
      ...stacked.flatMap(({ shape, top }) => shape.draw(x, y + top)),
      ...(ending?.draw(x + beside, y) ?? []),
    ],
  };
}
