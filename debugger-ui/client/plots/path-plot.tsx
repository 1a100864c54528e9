import { useRef } from 'preact/hooks';
import type uPlot from 'uplot';
import { axisStyle, axisWidth, dot, type Point, paint, seriesStyle, stroke } from './canvas.ts';
import { type Recipe, useUplot } from './use-uplot.ts';
import { linearScale } from './y-scale.ts';

interface Stop {
  readonly iteration: number;
  readonly x: number;
  readonly y: number;
}

export interface Trail {
  readonly position: number;
  readonly current: boolean;
  /** Before this iteration it lies on its parent's trail. */
  readonly from: number;
  readonly stops: readonly Stop[];
}

interface PathPlotProps {
  readonly trails: readonly Trail[];
  readonly iteration: number;
  readonly onPick: (iteration: number) => void;
}

const pointOf = (plot: uPlot, { x, y }: Stop): Point => [plot.valToPos(x, 'x'), plot.valToPos(y, 'y')];

/** The way so far is drawn in full, and the way still to come faintly. */
function drawTrails(plot: uPlot, { trails, iteration }: PathPlotProps): void {
  paint(plot, (pen) => {
    pen.lineJoin = 'round';
    for (const { position, current, from, stops: all } of trails) {
      const stops = all.filter((stop) => stop.iteration >= from);
      const { variable, dash } = seriesStyle(position);
      const points = stops.map((stop) => pointOf(plot, stop));
      const past = points.filter((_, k) => stops[k].iteration <= iteration);
      Object.assign(pen, { lineWidth: current ? 1.75 : 1.25, globalAlpha: 0.3 });
      stroke(pen, points, variable, dash);
      pen.globalAlpha = 1;
      stroke(pen, past, variable, dash);
      for (const point of past.length <= 60 ? past : []) dot(pen, point, 2, variable);
      for (const point of past.slice(-1)) dot(pen, point, 4.5, variable);
    }
  });
}

function recipeOf(latest: { current: PathPlotProps }): Recipe {
  const { trails } = latest.current;
  const stops = trails.flatMap((trail) => trail.stops);
  const [across, up] = [linearScale(stops.map(({ x }) => x)), linearScale(stops.map(({ y }) => y))];
  const pickNearest = (plot: uPlot, { offsetX, offsetY }: MouseEvent): void => {
    const away = (stop: Stop): number => {
      const [left, top] = pointOf(plot, stop);
      return Math.hypot(left - offsetX, top - offsetY);
    };
    const nearest = trails.find(({ current }) => current)?.stops.toSorted((a, b) => away(a) - away(b))[0];
    if (nearest) latest.current.onPick(nearest.iteration);
  };
  const options: Recipe[0] = {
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
  return <div ref={useUplot(() => recipeOf(latest), [props.trails], [props.iteration])} class="canvas" />;
}
