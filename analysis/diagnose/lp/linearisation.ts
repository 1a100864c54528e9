import { type Lp, rowActivities } from '../../../model/lp/lp.ts';
import type { Course } from '../course.ts';
import type { Pass } from '../pass.ts';

const NEAR = 1e-3;

/** The columns from here on are slacks that the method added. The user's own LP has none. */
export const firstSlack = ({ kind, state }: Course): number =>
  kind.linearisation?.firstSlack(state.labels) ?? Infinity;

/** Whether a column is one of the model's variables or stands for one of its kinks. */
export const isOwnColumn = (course: Course, column: number): boolean => column < firstSlack(course);

/** The columns and rows that stand for what is not linear, by name. The user's own LP has none. */
export function curvedParts({ kind: { linearisation }, state: { labels } }: Course): {
  columns: Set<string>;
  rows: Set<string>;
} {
  return {
    columns: new Set(linearisation?.curvedColumns(labels)),
    rows: new Set(linearisation?.curvedRows(labels)),
  };
}

/** What the model's objective was multiplied by to give the LP's. */
export const objectiveScaleIn = ({ kind }: Course, { reestimated }: Pass): number =>
  kind.linearisation?.objectiveScale(reestimated) ?? 1;

/**
 * A linearisation with its slacks held at zero, and each step bound moved out to `reach` times the
 * variable's size. `stepBounds` are the limits that are the method's and not the model's, as `column side`.
 */
export function withoutSlacks(
  course: Course,
  pass: Pass,
  reach: number,
): { lp: Lp; stepBounds: Set<string> } {
  const lp = pass.lp as Lp;
  const bounds = {
    lower: lp.columnLower.slice(),
    upper: lp.columnUpper.slice().fill(0, firstSlack(course)),
  };
  const stepBounds = new Set<string>();
  const widths = course.kind.linearisation?.stepBounds(pass.reestimated) ?? [];
  const { columns } = curvedParts(course);
  let k = 0;
  course.names.forEach((name, j) => {
    if (!columns.has(name)) return;
    const [value, width] = [pass.point[j], widths[k++]];
    for (const [side, sign] of [
      ['lower', -1],
      ['upper', 1],
    ] as const) {
      if (bounds[side][j] !== value + sign * width) continue;
      bounds[side][j] = value + sign * Math.max(width, reach * Math.max(1, Math.abs(value)));
      stepBounds.add(`${j} ${side}`);
    }
  });
  // A row with room to spare here could join a conflict only far away, where the linearisation means nothing.
  const levels = rowActivities(
    lp,
    lp.cost.map((_, j) => pass.point[j] ?? (isOwnColumn(course, j) ? (pass.optimum?.values[j] ?? 0) : 0)),
  );
  const opened = (limits: Float64Array, sign: number): Float64Array =>
    limits.map((limit, i) =>
      sign * (limit - levels[i]) > NEAR * Math.max(1, Math.abs(limit)) && !pass.optimum?.duals[i]
        ? sign * Infinity
        : limit,
    );
  const rows = { rowLower: opened(lp.rowLower, -1), rowUpper: opened(lp.rowUpper, 1) };
  return { lp: { ...lp, ...rows, columnLower: bounds.lower, columnUpper: bounds.upper }, stepBounds };
}
