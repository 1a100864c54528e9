import type uPlot from 'uplot';
import { colour, cross, dot, type Point, paint, seriesStyle, stroke } from './canvas.ts';
import { type Line, valueAt } from './line.ts';
import type { YScale } from './y-scale.ts';

export interface Marks {
  /** Where the timeline is. */
  readonly iteration: number;
  /** The current run's value there, if its line lacks it. */
  readonly value?: number;
  readonly findings: readonly { readonly iteration: number; readonly from: number; readonly to: number }[];
  /** Where compared runs part. */
  readonly partings: readonly number[];
}

/** The strip above a plot that findings are marked in. */
export const HEADROOM = 8;
/** More crosses than this would hide the line. */
const MOST_CROSSES = 60;

/** Draws all that is not a line of values. */
export function drawMarks(plot: uPlot, scale: YScale, lines: readonly Line[], marks: Marks): void {
  const x = (iteration: number): number => plot.valToPos(iteration, 'x');
  const y = (value: number): number => plot.valToPos(scale.place(value), 'y');
  const pointOn = (line: Line, iteration: number): Point[] => {
    const isHere = line.current && iteration === marks.iteration;
    const value = valueAt(line, iteration) ?? (isHere ? marks.value : undefined);
    return value === undefined ? [] : [[x(iteration), y(value)]];
  };
  const current = lines.find((line) => line.current);

  paint(plot, (pen, width, height) => {
    const upright = (iteration: number): Point[] => [0, height].map((end) => [x(iteration), end]);
    pen.clip(new Path2D(`M0 ${-HEADROOM}H${width}V${height}H0z`));

    pen.fillStyle = colour('--warn');
    for (const { iteration, from, to } of marks.findings) {
      pen.globalAlpha = 0.07 / marks.findings.length;
      pen.fillRect(x(from), 0, x(to) - x(from), height);
      pen.globalAlpha = 1;
      pen.fill(new Path2D(`M${x(iteration)} ${-HEADROOM}l4.5 ${HEADROOM}h-9z`));
    }
    for (const parting of new Set(marks.partings)) stroke(pen, upright(parting), '--muted', [2, 3]);

    const levels = current?.tolerances?.map(
      (tolerance, k): Point => [x(current.iterations[k]), y(tolerance)],
    );
    if (levels) {
      const [first, last] = [levels[0][1], levels[levels.length - 1][1]];
      stroke(pen, [[0, first], ...levels, [width, last]], '--muted', [4, 3]);
    }

    pen.globalAlpha = 0.55;
    stroke(pen, upright(marks.iteration), '--text');
    Object.assign(pen, { globalAlpha: 1, lineWidth: 1.5 });
    for (const line of lines.toSorted((a, b) => Number(a.current) - Number(b.current))) {
      for (const point of pointOn(line, marks.iteration))
        dot(pen, point, 4, seriesStyle(line.position).variable);
    }
    if (!current || current.rejected.length > MOST_CROSSES) return;
    for (const point of current.rejected.flatMap((at) => pointOn(current, at))) cross(pen, point, '--warn');
  });
}
