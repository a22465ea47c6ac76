import uPlot from 'uplot';
import { createChart, timeAxis } from './chart.js';
import { find } from './dom.js';
import { colour, type Colour } from './palette.js';
import type { Panel, Scene } from './scene.js';
import { TRACE_SPAN, type Fate } from './trace.js';

/** How far below the diagonal the plot reaches at its left edge, in milliseconds. */
const DEPTH = 6000;

/** Draws one mark. Shapes differ, so that the marks do without colour too. */
type Shape = (ctx: CanvasRenderingContext2D, x: number, y: number, unit: number) => void;

const MARKS: [Fate, Colour, Shape][] = [
  ['fed', 'final', (ctx, x, y, unit) => ctx.fillRect(x - unit, y - unit, 2 * unit, 2 * unit)],
  [
    'revising',
    'revised',
    (ctx, x, y, unit) => {
      ctx.beginPath();
      ctx.arc(x, y, 4 * unit, 0, 2 * Math.PI);
      ctx.fill();
    },
  ],
  [
    'dropped',
    'dropped',
    (ctx, x, y, unit) => {
      const arm = 3.5 * unit;
      ctx.beginPath();
      ctx.moveTo(x - arm, y - arm);
      ctx.lineTo(x + arm, y + arm);
      ctx.moveTo(x - arm, y + arm);
      ctx.lineTo(x + arm, y - arm);
      ctx.stroke();
    },
  ],
];

function drawBids(plot: uPlot, { trace }: Scene): void {
  const { ctx } = plot;
  ctx.lineWidth = 2 * uPlot.pxRatio;
  for (const [shown, name, shape] of MARKS) {
    ctx.fillStyle = ctx.strokeStyle = colour(name);
    for (const { bid, fate } of trace.marks) {
      if (!bid || fate !== shown) continue;
      shape(ctx, plot.valToPos(bid.arrival, 'x', true), plot.valToPos(bid.time, 'y', true), uPlot.pxRatio);
    }
  }
}

export function arrivalsPanel(): Panel {
  const chart = createChart(find('#arrivals', HTMLElement), {
    span: [TRACE_SPAN, 300],
    series: [
      { stroke: () => colour('watermark'), fill: () => colour('behind'), width: 2, points: { show: false } },
    ],
    y: {
      range: ({ now }) => [now - TRACE_SPAN - DEPTH, now + 300],
      axis: (scene) => ({ ...timeAxis(scene), size: 58 }),
    },
    overlay: drawBids,
  });

  return (scene) => {
    const marks = scene.trace.marks.filter(({ watermark }) => Number.isFinite(watermark));
    chart(scene, [marks.map(({ arrival }) => arrival), marks.map(({ watermark }) => watermark)]);
  };
}
