import { Op, power } from './operators.ts';
import type { Tape } from './tape.ts';

/** A product in which zero wins over infinity, as it does in the limit of x·log x. */
function vanishing(factor: number, other: number): number {
  return factor === 0 ? 0 : factor * other;
}

/**
 * Differentiates each operation with respect to its own operands a and b. `slopes` gets a number for
 * each operand, and `curvatures` three for each slot: ∂²/∂a², ∂²/∂a∂b and ∂²/∂b².
 * At a kink the slope is that of one side: the right of `abs`, the first of a tied `min` or `max`.
 */
export function differentiateLocally(
  { firstOperation, ops, parameters, starts, operands }: Tape,
  values: Float64Array,
  slopes: Float64Array,
  curvatures: Float64Array,
): void {
  for (let slot = firstOperation; slot < ops.length; slot++) {
    const op: Op = ops[slot];
    if (op === Op.Sum) continue;
    const e = starts[slot];
    const a = values[operands[e]];
    const b = values[operands[starts[slot + 1] - 1]];
    const value = values[slot];
    let slope = 0;
    let curvature = 0;
    switch (op) {
      case Op.If:
        slopes[e + 1] = a !== 0 ? 1 : 0;
        slopes[e + 2] = a !== 0 ? 0 : 1;
        break;
      case Op.Multiply:
        slope = b;
        slopes[e + 1] = a;
        curvatures[3 * slot + 1] = 1;
        break;
      case Op.Divide:
        slope = 1 / b;
        slopes[e + 1] = -value / b;
        curvatures[3 * slot + 1] = -slope / b;
        curvatures[3 * slot + 2] = (2 * value * slope) / b;
        break;
      case Op.Power:
      case Op.SignedPower: {
        const sign = op === Op.SignedPower && a < 0 ? -1 : 1;
        const log = Math.log(sign * a);
        const lowered = (sign * a) ** (b - 1);
        slope = vanishing(b, lowered);
        slopes[e + 1] = vanishing(value, log);
        curvature = vanishing(b * (b - 1), sign * (sign * a) ** (b - 2));
        curvatures[3 * slot + 1] = vanishing(lowered, 1 + b * log);
        curvatures[3 * slot + 2] = vanishing(value, log * log);
        break;
      }
      case Op.Atan2: {
        const radiusSquared = a * a + b * b;
        slope = b / radiusSquared;
        const other = -a / radiusSquared;
        slopes[e + 1] = other;
        curvature = 2 * slope * other;
        curvatures[3 * slot + 1] = other * other - slope * slope;
        curvatures[3 * slot + 2] = -curvature;
        break;
      }
      case Op.Min:
      case Op.Max:
        slope = value === a ? 1 : 0;
        slopes[e + 1] = 1 - slope;
        break;
      case Op.Square:
        slope = 2 * a;
        curvature = 2;
        break;
      case Op.PowerOf: {
        const p = parameters[slot];
        // Dividing the value saves two powers, unless it has underflowed.
        const divisible = Math.abs(value) > 1e-290;
        slope = p * (divisible ? value / a : power(a, p - 1));
        curvature = (p - 1) * (divisible ? slope / a : p * power(a, p - 2));
        break;
      }
      case Op.Exponential: {
        const log = Math.log(parameters[slot]);
        slope = vanishing(value, log);
        curvature = vanishing(slope, log);
        break;
      }
      case Op.Abs:
        slope = a < 0 ? -1 : 1;
        break;
      case Op.Sqrt:
        slope = 0.5 / value;
        curvature = (-0.5 * slope) / a;
        break;
      case Op.Exp:
        slope = curvature = value;
        break;
      case Op.Log:
      case Op.Log10:
        slope = (op === Op.Log ? 1 : Math.LOG10E) / a;
        curvature = -slope / a;
        break;
      case Op.Sin:
      case Op.Cos:
        slope = op === Op.Sin ? Math.cos(a) : -Math.sin(a);
        curvature = -value;
        break;
      case Op.Tan:
        slope = 1 + value * value;
        curvature = 2 * value * slope;
        break;
      case Op.Asin:
      case Op.Acos:
        slope = (op === Op.Asin ? 1 : -1) / Math.sqrt((1 - a) * (1 + a));
        curvature = a * slope * slope * slope;
        break;
      case Op.Atan:
        slope = 1 / (1 + a * a);
        curvature = -2 * a * slope * slope;
        break;
      case Op.Sinh:
      case Op.Cosh:
        slope = op === Op.Sinh ? Math.cosh(a) : Math.sinh(a);
        curvature = value;
        break;
      case Op.Tanh:
        slope = 1 / Math.cosh(a) ** 2;
        curvature = -2 * value * slope;
        break;
      case Op.Asinh:
      case Op.Acosh:
        slope = 1 / Math.sqrt(op === Op.Asinh ? a * a + 1 : (a - 1) * (a + 1));
        curvature = -a * slope * slope * slope;
        break;
      case Op.Atanh:
        slope = 1 / ((1 - a) * (1 + a));
        curvature = 2 * a * slope * slope;
        break;
      case Op.Logistic: {
        // Far to the right, 1 − value has no digits left.
        const complement = 1 / (1 + Math.exp(a));
        slope = value * complement;
        curvature = slope * (complement - value);
        break;
      }
    }
    slopes[e] = slope;
    curvatures[3 * slot] = curvature;
  }
}
