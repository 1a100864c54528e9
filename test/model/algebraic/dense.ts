/** The gradient of `objectiveWeight·f + rowWeights·c`, assembled from the sparse derivatives. */
export function weightedGradient(problem, point, objectiveWeight, rowWeights) {
  const { gradient, jacobian } = problem.differentiate(point);
  return gradient.map((slope, j) => {
    let total = objectiveWeight * slope;
    for (let k = problem.starts[j]; k < problem.starts[j + 1]; k++) {
      total += rowWeights[problem.entryRows[k]] * jacobian[k];
    }
    return total;
  });
}

export function denseJacobian(problem, point) {
  return problem.rowNames.map((_, row) => {
    const weights = problem.rowNames.map((_, i) => (i === row ? 1 : 0));
    return [...weightedGradient(problem, point, 0, weights)].map((slope) => slope + 0);
  });
}

export function hessianTimes(problem, point, direction, objectiveWeight = 1, rowWeights = []) {
  const product = new Float64Array(point.length).fill(NaN);
  problem.hessian(
    point,
    objectiveWeight,
    Float64Array.from(rowWeights),
  )(Float64Array.from(direction), product);
  return [...product].map((entry) => entry + 0);
}

/** The same product, from the Hessian's entries. */
export function entriesTimes(problem, point, direction, objectiveWeight, rowWeights) {
  const { rows, columns, at } = problem.sparseHessian(Infinity);
  const product = direction.map(() => 0);
  at(point, objectiveWeight, Float64Array.from(rowWeights)).forEach((value, e) => {
    product[rows[e]] += value * direction[columns[e]];
    if (rows[e] !== columns[e]) product[columns[e]] += value * direction[rows[e]];
  });
  return product;
}
