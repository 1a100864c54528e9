import { certify } from '../../model/lp/certificate.ts';
import { BASIS_STATUS, type Lp, objectiveAt } from '../../model/lp/lp.ts';
import { naturalUnits } from '../../model/lp/natural-units.ts';
import { fromUnits, inUnits, type Units } from '../../model/lp/units.ts';
import { withoutFixedColumns } from '../../model/lp/variants.ts';
import { clamp } from '../../model/numbers.ts';
import type { Vertex } from './back-end.ts';
import { restingStatus } from './warm-start.ts';

/** In natural units, a bound this far out seldom binds, and a solver that starts from it loses its digits. */
const FAR = 1e9;

const isOptimum = (lp: Lp, vertex: Vertex): boolean =>
  certify(lp, { ...vertex, objective: objectiveAt(lp, vertex.values) }).ok;

/** An LP in its own units and in natural ones, with the way between them. */
export class Rescaled {
  readonly natural: Lp;
  private readonly units: Units;

  constructor(private readonly lp: Lp) {
    this.units = naturalUnits(lp);
    this.natural = { ...inUnits(withoutFixedColumns(lp), this.units), offset: 0 };
  }

  /** The natural LP less its far bounds, if it has any. */
  get near(): Lp | undefined {
    const { columnLower, columnUpper, rowLower, rowUpper } = this.natural;
    const sides = Object.entries({ columnLower, columnUpper, rowLower, rowUpper }).flatMap(
      ([name, bounds]) => {
        const side = name.endsWith('Upper') ? 1 : -1;
        const isFar = (bound: number): boolean => side * bound > FAR && Number.isFinite(bound);
        return bounds.some(isFar)
          ? [[name, bounds.map((bound) => (isFar(bound) ? side * Infinity : bound))]]
          : [];
      },
    );
    return sides.length > 0 ? { ...this.natural, ...Object.fromEntries(sides) } : undefined;
  }

  private toNatural({ values, duals }: Vertex): Vertex {
    const { rows, columns, objective } = this.units;
    return {
      values: values.map((value, j) => value / columns[j]),
      duals: duals.map((dual, i) => (dual * objective) / rows[i]),
    };
  }

  toGiven({ basis, ...natural }: Vertex): Vertex {
    const { lp } = this;
    const { values, duals } = fromUnits(natural, this.units);
    return {
      values: values.map((value, j) => clamp(value, lp.columnLower[j], lp.columnUpper[j])),
      duals,
      basis: basis && {
        ...basis,
        // A column is free without its far bounds, but not with them.
        columns: basis.columns.map((status, j) =>
          status === BASIS_STATUS.zero ? restingStatus(lp.columnLower[j], lp.columnUpper[j]) : status,
        ),
      },
    };
  }

  confirms(vertex: Vertex): boolean {
    return isOptimum(this.natural, this.toNatural(vertex)) && isOptimum(this.lp, vertex);
  }
}
