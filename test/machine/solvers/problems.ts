/** A market split problem with a price on each miss. Any whole numbers are feasible, and no solver proves the best. */
export function marketSplit(lp) {
  const columns = Array.from({ length: 50 }, (_, j) => lp.column(`x${j}`, { integer: true, upper: 1 }));
  for (let i = 1; i <= 6; i++) {
    const weights = columns.map((column, j) => [
      column,
      Math.floor(1e6 * Math.abs(Math.sin(i * 61 + j))) % 100,
    ]);
    const half = Math.floor(weights.reduce((sum, [, weight]) => sum + weight, 0) / 2);
    const misses = [1, -1].map((side) => [lp.column(`miss${i}${side > 0 ? '+' : '-'}`, { cost: 1 }), side]);
    lp.row(`r${i}`, [...weights, ...misses], { equals: half });
  }
}
