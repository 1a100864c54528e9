import { useRef } from 'preact/hooks';
import type uPlot from 'uplot';
import { axisStyle, axisWidth, dot, type Point, paint, seriesStyle, stroke } from './canvas.ts';
import { type PlotSpec, useUplot } from './use-uplot.ts';
import { linearScale } from './y-scale.ts';

interface PathPoint {
  readonly iteration: number;
  readonly x: number;
  readonly y: number;
}

export interface Trail {
  readonly position: number;
  readonly current: boolean;
  /** Before this iteration it lies on its parent's trail. */
  readonly from: number;
  readonly points: readonly PathPoint[];
}

interface PathPlotProps {
  readonly trails: readonly Trail[];
  readonly iteration: number;
  readonly onPick: (iteration: number) => void;
}

const pixelOf = (plot: uPlot, { x, y }: PathPoint): Point => [plot.valToPos(x, 'x'), plot.valToPos(y, 'y')];

/** The way so far is drawn in full, and the way still to come faintly. */
function drawTrails(plot: uPlot, { trails, iteration }: PathPlotProps): void {
  paint(plot, (pen) => {
    pen.lineJoin = 'round';
    for (const { position, current, from, points: all } of trails) {
      const points = all.filter((point) => point.iteration >= from);
      const { variable, dash } = seriesStyle(position);
      const pixels = points.map((point) => pixelOf(plot, point));
      const past = pixels.filter((_, k) => points[k].iteration <= iteration);
      Object.assign(pen, { lineWidth: current ? 1.75 : 1.25, globalAlpha: 0.3 });
      stroke(pen, pixels, variable, dash);
      pen.globalAlpha = 1;
      stroke(pen, past, variable, dash);
      for (const point of past.length <= 60 ? past : []) dot(pen, point, 2, variable);
      for (const point of past.slice(-1)) dot(pen, point, 4.5, variable);
    }
  });
}

function specOf(latest: { current: PathPlotProps }): PlotSpec {
  const { trails } = latest.current;
  const points = trails.flatMap((trail) => trail.points);
  const [across, up] = [linearScale(points.map(({ x }) => x)), linearScale(points.map(({ y }) => y))];
  const pickNearest = (plot: uPlot, { offsetX, offsetY }: MouseEvent): void => {
    const away = (point: PathPoint): number => {
      const [left, top] = pixelOf(plot, point);
      return Math.hypot(left - offsetX, top - offsetY);
    };
    const nearest = trails.find(({ current }) => current)?.points.toSorted((a, b) => away(a) - away(b))[0];
    if (nearest) latest.current.onPick(nearest.iteration);
  };
  const options: PlotSpec[0] = {
    padding: [8, 14, 0, 0],
    scales: { x: { time: false, range: across.range }, y: { range: up.range } },
    axes: [
      { ...axisStyle(), size: 20, space: 64, ...across.axis },
      { ...axisStyle(), size: axisWidth, space: 28, ...up.axis },
    ],
    // A path doubles back, which a series cannot, so uPlot gives only the axes.
    series: [{}, { paths: () => null, points: { show: false } }],
    cursor: { show: false },
    hooks: {
      draw: [(plot) => drawTrails(plot, latest.current)],
      ready: [(plot) => plot.over.addEventListener('click', (event) => pickNearest(plot, event))],
    },
  };
  return [options, [across.range, up.range]];
}

/** Two quantities against each other, iteration by iteration. */
export function PathPlot(props: PathPlotProps) {
  const latest = useRef(props);
  latest.current = props;
  return <div ref={useUplot(() => specOf(latest), [props.trails], [props.iteration])} class="canvas" />;
}
