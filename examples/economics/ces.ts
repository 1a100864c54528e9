/** Curves with a constant elasticity of substitution σ, for the equilibrium and economy examples. */
import type { Curve } from 'relinear';

/** (x^ρ − 1) / ρ with ρ = (σ − 1) / σ, which is log x when σ is 1. Its slope is x^(−1/σ). */
export function power(x: number, sigma: number): number {
  const rho = 1 - 1 / sigma;
  return rho === 0 ? Math.log(x) : Math.expm1(rho * Math.log(x)) / rho;
}

function inversePower(y: number, sigma: number): number {
  const rho = 1 - 1 / sigma;
  return Math.exp(rho === 0 ? y : Math.log1p(rho * y) / rho);
}

/** The capital k that goes with the labour l in `column`, where δ·l^ρ + (1 − δ)·k^ρ = 1. */
export function isoquant(column: string, delta: number, sigma: number): Curve {
  const labourAt = (capitalPerWorker: number): number =>
    1 / inversePower((1 - delta) * power(capitalPerWorker, sigma), sigma);
  // Far enough for either factor to become thirty times dearer.
  const range = 30 ** Math.min(sigma, 2);
  return {
    of: column,
    from: labourAt(range),
    to: labourAt(1 / range),
    value: (labour) => inversePower((-delta / (1 - delta)) * power(labour, sigma), sigma),
  };
}

/** The wage, in rentals, at which this mix on the isoquant is the cheapest. */
export function wageThatSuits(labour: number, capital: number, delta: number, sigma: number): number {
  return (delta / (1 - delta)) * (capital / labour) ** (1 / sigma);
}
