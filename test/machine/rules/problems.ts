const sum = (xs) => xs.reduce((a, b) => a + b, 0);
const marginalCost = (demand) => (demand <= 60 ? 20 : demand <= 75 ? 33 : 50);
const each = (f) => (x) => x.map(f);

/** Each has an `answer` that was worked out apart from any rule. */
export const PROBLEMS = {
  'a contraction': { start: [0], target: each((x) => 0.6 * x + 4), answer: [10] },
  'a slow contraction': { start: [0], target: each((x) => 0.99 * x + 1), answer: [100] },
  'a target that overshoots': { start: [5], target: each((x) => 3 - 1.5 * x), answer: [1.2] },
  'a curve': { start: [30], target: each((x) => 2 / x), lower: [0.01], answer: [Math.SQRT2] },
  'a staircase': { start: [10], target: each((price) => marginalCost(140 - 2 * price)), answer: [33] },
  'a target behind a plateau': {
    start: [0],
    target: each((x) => x + Math.max(-1, Math.min(1, 50 - x))),
    answer: [50],
  },
  'a residual behind a plateau': {
    start: [1],
    residual: each((x) => Math.max(-1, Math.min(1, 500 - x))),
    answer: [500],
  },
  'a residual in other units': { start: [200], residual: each((x) => (1000 - x) / 2000), answer: [1000] },
  'a steep residual': { start: [0], residual: each((x) => 100 - Math.exp(x)), answer: [Math.log(100)] },
  'a residual with a hump': {
    start: [-3],
    residual: each((x) => 4 + 2 * x - x ** 3),
    answer: [2],
  },
  'a target past a bound': { start: [1], target: each((x) => x / 2 + 9), upper: [4], answer: [4] },
  'a target that drifts and settles': {
    start: [0],
    target: ([x], iteration) => [(x + 7 + 3 * 0.3 ** iteration) / 2],
    answer: [7],
  },
  'coupled targets': {
    start: [0, 0, 0],
    target: ([a, b, c]) => [0.5 * a + 0.2 * b + 0.1, 0.3 * c - 0.4 * a + 1.5, 0.9 * c + 0.1 * b + 0.1],
    answer: [1, 2, 3],
  },
  'targets of very different sizes': {
    start: [1e5, 0.01],
    target: ([a, b]) => [
      1e6 + 0.5 * (a - 1e6) + 1e8 * (b - 1e-3),
      1e-3 - 0.7 * (b - 1e-3) + 1e-10 * (a - 1e6),
    ],
    answer: [1e6, 1e-3],
  },
  'curved targets': {
    start: [9, 0.2],
    target: ([a, b]) => [Math.sqrt(a + b - 1) * 1.5, 8 / (1 + a) + b / 3 - 2 / 3],
    lower: [1, 0],
    answer: [3, 2],
  },
  'two staircases': {
    start: [10, 70],
    target: ([a, b]) => [marginalCost(140 - 2 * a), marginalCost(140 - 1.5 * b - 0.5 * a)],
    answer: [33, 33],
  },
  'targets with one past a bound': {
    start: [1, 1],
    target: ([a, b]) => [0.2 * b - 3, 0.5 * a + 0.5 * b + 2],
    lower: [0, 0],
    answer: [0, 4],
  },
  'coupled residuals in other units': {
    start: [100, 1],
    residual: ([a, b]) => [(300 - a) / 1e3 + (b - 2) / 20, 40 * (2 - b) + (a - 300) / 50],
    answer: [300, 2],
  },
  'residuals behind plateaus': {
    start: [1, 0],
    residual: ([a, b]) => [Math.max(-1, Math.min(1, 20 - a)), Math.max(-2, Math.min(2, -7 - b))],
    answer: [20, -7],
  },
  'two thousand targets': {
    start: Array(2000).fill(0),
    target: (x) => {
      const mean = sum(x) / x.length;
      return x.map((value, i) => 1 + (0.7 - (i % 13) / 10) * (value - 1) + 0.1 * (mean - 1));
    },
    answer: Array(2000).fill(1),
  },
};
