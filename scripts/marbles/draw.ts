import type { Figure, Lane, Mark } from './figure.js';
import { clusterOf, RADIUS, type Shape } from './shapes.js';
import { STYLE } from './style.js';
import { element, path, text, textWidth, type Markup } from './svg.js';

const MARGIN = 18;
const LANES_START = 104;
const FIRST_LANE = 68;
const GAP = 12;
/** Figures that follow each other on a page look better at one width. */
const LEAST_WIDTH = 760;
const ARROW = 24;

interface Track {
  readonly label: string;
  readonly y: number;
  readonly bottom: number;
  readonly clusters: ReadonlyMap<number, Shape>;
}

interface Columns {
  readonly xs: ReadonlyMap<number, number>;
  /** The width of a figure that holds them. */
  readonly width: number;
}

const framesOf = (lanes: readonly Lane[]): number[] =>
  [...new Set(lanes.flatMap(({ marks }) => marks.map(({ frame }) => frame)))].sort((a, b) => a - b);

function stack(lanes: readonly Lane[]): Track[] {
  let y = FIRST_LANE;
  return lanes.map((lane) => {
    const at = (frame: number): Mark[] => lane.marks.filter((mark) => mark.frame === frame);
    const clusters = new Map(framesOf([lane]).map((frame) => [frame, clusterOf(at(frame))]));
    const bottom = y + Math.max(RADIUS, ...[...clusters.values()].map(({ below }) => below));
    const track = { label: lane.label, y, bottom, clusters };
    y = bottom + RADIUS + 20;
    return track;
  });
}

/** Frames are evenly spaced, except where a shape needs more room. */
function spread(frames: readonly number[], tracks: readonly Track[], step: number): Columns {
  const xs = new Map<number, number>();
  const filled = new Map<Track, number>();
  let x = LANES_START;
  let previous = 0;
  for (const frame of frames) {
    x += (frame - previous) * step;
    previous = frame;
    for (const track of tracks) {
      const cluster = track.clusters.get(frame);
      if (cluster) x = Math.max(x, (filled.get(track) ?? LANES_START) + GAP + cluster.left);
    }
    for (const track of tracks) {
      const cluster = track.clusters.get(frame);
      if (cluster) filled.set(track, x + cluster.right);
    }
    xs.set(frame, x);
  }
  return { xs, width: Math.max(x, ...filled.values()) + ARROW + MARGIN };
}

/** The widest spacing that fits the usual width, or else the narrowest that stays clear. */
function fit(frames: readonly number[], tracks: readonly Track[]): Columns {
  let step = 48;
  while (step > 16 && spread(frames, tracks, step).width > LEAST_WIDTH) step--;
  return spread(frames, tracks, step);
}

/** Joins what happened in one frame, from lane to lane, so that an output can be traced to its cause. */
function guides(frame: number, x: number, tracks: readonly Track[], floor: number | undefined): Markup[] {
  const stops = tracks.filter(({ clusters }) => clusters.has(frame));
  return stops.flatMap(({ y, clusters }, index) => {
    const next = stops[index + 1];
    const to = next ? next.y - RADIUS : floor;
    return to === undefined
      ? []
      : [path('guide', `M${x} ${y + (clusters.get(frame)?.below ?? 0) + 2}V${to}`)];
  });
}

function describe(mark: Mark): string {
  if (mark.kind === 'result') return [mark.window, ...mark.lines, mark.timing ?? ''].join(' ').trimEnd();
  return 'text' in mark ? mark.text : mark.kind;
}

export function draw(figure: Figure): string {
  const lanes = [...figure.inputLanes, ...figure.outputLanes];
  const tracks = stack(lanes);
  const { xs, width: needed } = fit(framesOf(lanes), tracks);
  const width = Math.max(LEAST_WIDTH, needed, textWidth(figure.caption) + 2 * MARGIN);
  const floor = (tracks.at(-1)?.bottom ?? FIRST_LANE) + 12;
  const footer = floor + (figure.clock ? 40 : 16);
  const height = footer + 14;
  const xOf = (frame: number): number => xs.get(frame) ?? LANES_START;

  const lanesDrawn = tracks.flatMap(({ label, y, clusters }) => [
    text(MARGIN, y + 4.5, 'label', label),
    path('axis', `M${LANES_START} ${y}H${width - MARGIN}m-7 -4l7 4l-7 4`),
    ...[...clusters].flatMap(([frame, cluster]) => cluster.draw(xOf(frame), y)),
  ]);
  const clock = [
    text(MARGIN, floor + 14, 'label', 'clock'),
    ...[...xs].map(([frame, x]) => text(x, floor + 14, 'note', String(frame))),
  ];
  const summary = lanes.map(({ label, marks }) => `${label}: ${marks.map(describe).join('; ')}.`).join(' ');
  const svg = element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img' },
    [
      element('title', {}, `${figure.caption}: ${figure.title}`),
      element('desc', {}, summary),
      element('style', {}, STYLE),
      element('rect', { class: 'card', x: 0.5, y: 0.5, width: width - 1, height: height - 1, rx: 8 }),
      text(MARGIN, 29, 'caption', figure.caption),
      ...[...xs].flatMap(([frame, x]) => guides(frame, x, tracks, figure.clock ? floor : undefined)),
      ...lanesDrawn,
      ...(figure.clock ? clock : []),
      text(
        MARGIN,
        footer,
        'note aside',
        'Left to right is the order of arrival. A circle is an event, labelled with its event time.',
      ),
    ],
  );
  return `${svg.xml}\n`;
}
