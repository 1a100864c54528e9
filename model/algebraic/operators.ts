/** What a node of an expression does. `p` is the node's constant parameter. */
export enum Op {
  /** p */
  Constant,
  /** The variable with index p. */
  Variable,
  /** p plus the weighted operands. */
  Sum,
  /** The second operand where the first is not zero, else the third. */
  If,
  Multiply,
  Divide,
  Power,
  Atan2,
  Min,
  Max,
  Less,
  LessOrEqual,
  Equal,
  Square,
  /** a to the power p. */
  PowerOf,
  /** p to the power a. */
  Exponential,
  Abs,
  Sqrt,
  Exp,
  Log,
  Log10,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
  /** 1 / (1 + e^−a) */
  Logistic,
  /** |a| to the power b, with the sign of a. */
  SignedPower,
}

/** The functions of one argument, by the names that models use. */
export const FUNCTIONS = {
  abs: Op.Abs,
  sqrt: Op.Sqrt,
  exp: Op.Exp,
  log: Op.Log,
  log10: Op.Log10,
  sin: Op.Sin,
  cos: Op.Cos,
  tan: Op.Tan,
  asin: Op.Asin,
  acos: Op.Acos,
  atan: Op.Atan,
  sinh: Op.Sinh,
  cosh: Op.Cosh,
  tanh: Op.Tanh,
  asinh: Op.Asinh,
  acosh: Op.Acosh,
  atanh: Op.Atanh,
} as const;

export function hasKink(op: Op): boolean {
  return op === Op.Abs || op === Op.If || (op >= Op.Min && op <= Op.Equal);
}

/** The value of an operator of one or two operands. A comparison gives 1, 0, or NaN for a NaN. */
export function applyOperator(op: Op, a: number, b: number, p: number): number {
  switch (op) {
    case Op.Multiply:
      return a * b;
    case Op.Divide:
      return a / b;
    case Op.Power:
      return Number.isNaN(a) ? a : a ** b;
    case Op.Atan2:
      return Math.atan2(a, b);
    case Op.Min:
      return Math.min(a, b);
    case Op.Max:
      return Math.max(a, b);
    case Op.Less:
      return a < b ? 1 : a >= b ? 0 : NaN;
    case Op.LessOrEqual:
      return a <= b ? 1 : a > b ? 0 : NaN;
    case Op.Equal:
      return a === b ? 1 : a < b || a > b ? 0 : NaN;
    case Op.Square:
      return a * a;
    case Op.PowerOf:
      return power(a, p);
    case Op.Exponential:
      return p ** a;
    case Op.Abs:
      return Math.abs(a);
    case Op.Sqrt:
      return Math.sqrt(a);
    case Op.Exp:
      return Math.exp(a);
    case Op.Log:
      return Math.log(a);
    case Op.Log10:
      return Math.log10(a);
    case Op.Sin:
      return Math.sin(a);
    case Op.Cos:
      return Math.cos(a);
    case Op.Tan:
      return Math.tan(a);
    case Op.Asin:
      return Math.asin(a);
    case Op.Acos:
      return Math.acos(a);
    case Op.Atan:
      return Math.atan(a);
    case Op.Sinh:
      return Math.sinh(a);
    case Op.Cosh:
      return Math.cosh(a);
    case Op.Tanh:
      return Math.tanh(a);
    case Op.Asinh:
      return Math.asinh(a);
    case Op.Acosh:
      return Math.acosh(a);
    case Op.Atanh:
      return Math.atanh(a);
    case Op.Logistic:
      return 1 / (1 + Math.exp(-a));
    case Op.SignedPower:
      return Number.isNaN(a) ? a : (a < 0 ? -1 : 1) * Math.abs(a) ** b;
    default:
      throw new Error(`Operator ${op} takes neither one operand nor two.`);
  }
}

/** `a ** p`, by multiplication for the small whole powers that fill most models: `**` is far slower. */
export function power(a: number, p: number): number {
  if (p !== (p & 7)) return a ** p;
  const square = a * a;
  return (p & 1 ? a : 1) * (p & 2 ? square : 1) * (p & 4 ? square * square : 1);
}
