const MOST_STEPS = 200;
/** Small enough that even a scale with only faint ties has settled. */
const SETTLED = 1e-12;

interface Fit {
  /** Asks that `size + scale[from] − scale[to]` be 0. */
  readonly tie: (from: number, to: number, size: number, weight: number) => void;
  /** The scales that meet those wishes best, in the weighted sum of squares. */
  readonly solve: () => Float64Array;
}

/** The normal equations are a graph's Laplacian, solved by conjugate gradients with Jacobi's preconditioner. */
export function leastSquaresScales(count: number): Fit {
  const ties = { from: [] as number[], to: [] as number[], weights: [] as number[] };
  const degrees = new Float64Array(count);
  const residuals = new Float64Array(count);

  const laplacianTimes = (vector: Float64Array): Float64Array => {
    const product = new Float64Array(count);
    for (let k = 0; k < ties.weights.length; k++) {
      const flow = ties.weights[k] * (vector[ties.from[k]] - vector[ties.to[k]]);
      product[ties.from[k]] += flow;
      product[ties.to[k]] -= flow;
    }
    return product;
  };
  const dot = (a: Float64Array, b: Float64Array): number =>
    a.reduce((sum, value, k) => sum + value * b[k], 0);

  return {
    tie(from, to, size, weight) {
      ties.from.push(from);
      ties.to.push(to);
      ties.weights.push(weight);
      degrees[from] += weight;
      degrees[to] += weight;
      residuals[from] -= weight * size;
      residuals[to] += weight * size;
    },
    solve() {
      const scales = new Float64Array(count);
      let direction = new Float64Array(count);
      let lastProgress = Infinity;
      for (let step = 0; step < MOST_STEPS; step++) {
        const moves = residuals.map((residual, k) => residual / (degrees[k] || 1));
        const progress = dot(residuals, moves);
        if (progress < SETTLED) break;
        direction = moves.map((move, k) => move + (progress / lastProgress) * direction[k]);
        const bent = laplacianTimes(direction);
        const length = progress / dot(direction, bent);
        for (let k = 0; k < count; k++) {
          scales[k] += length * direction[k];
          residuals[k] -= length * bent[k];
        }
        lastProgress = progress;
      }
      return scales;
    },
  };
}
