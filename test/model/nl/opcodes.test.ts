import { expect, test } from 'vitest';
import { OPCODES, UNSUPPORTED } from '../../../model/nl/opcodes.ts';
import { readNl } from '../../../model/nl/read.ts';
import { hessianTimes } from '../algebraic/dense.ts';
import { nlText } from './sample.ts';

const POINTS = [Float64Array.of(0.3, 1.7), Float64Array.of(0.8, -0.6)];

const problemOf = (objective) => readNl(nlText({ variables: 2, objective }), 'a.nl');

function valueAndSlopes(objective, point) {
  const at = problemOf(objective).differentiate(Float64Array.from(point));
  return [at.objective, ...at.gradient];
}

const close = (numbers, digits) => numbers.map((number) => expect.closeTo(number, digits));

// The value and two slopes at each point, as the AMPL Solver Library (20190702) calculates them.
// biome-ignore format: a line for each expression
const FROM_THE_LIBRARY = [
  ['o0 v0 v1', [2, 1, 1, 0.2, 1, 1]],
  ['o1 v0 v1', [-1.4, 1, -1, 1.4, 1, -1]],
  ['o2 v0 v1', [0.51, 1.7, 0.3, -0.48, -0.6, 0.8]],
  ['o3 v0 v1', [0.1764705882353, 0.5882352941176, -0.1038062283737, -1.333333333333, -1.666666666667, -2.222222222222]],
  ['o5 v0 v1', [0.129153486075, 0.7318697544249, -0.1554972848182, 1.143262629818, -0.8574469723637, -0.2551116833025]],
  ['o6 v0 v1', [0, 0, 0, 1.4, 1, -1]],
  ['o6 v1 v0', [1.4, -1, 1, 0, 0, 0]],
  ['o11 3 v0 v1 n1', [0.3, 1, 0, -0.6, 0, 1]],
  ['o12 3 v0 v1 n1', [1.7, 0, 1, 1, 0, 0]],
  ['o15 v1', [1.7, 0, 1, 0.6, 0, -1]],
  ['o16 v1', [-1.7, 0, -1, 0.6, 0, -1]],
  ['o35 o22 v0 v1 o2 v0 v1 o44 v1', [0.51, 1.7, 0.3, 0.548811636094, 0, 0.548811636094]],
  ['o35 o23 v0 v1 o2 v0 v1 o44 v1', [0.51, 1.7, 0.3, 0.548811636094, 0, 0.548811636094]],
  ['o35 o24 v0 v1 o2 v0 v1 o44 v1', [5.473947391727, 0, 5.473947391727, 0.548811636094, 0, 0.548811636094]],
  ['o35 o28 v0 v1 o2 v0 v1 o44 v1', [5.473947391727, 0, 5.473947391727, -0.48, -0.6, 0.8]],
  ['o35 o29 v0 v1 o2 v0 v1 o44 v1', [5.473947391727, 0, 5.473947391727, -0.48, -0.6, 0.8]],
  ['o35 o30 v0 v1 o2 v0 v1 o44 v1', [0.51, 1.7, 0.3, -0.48, -0.6, 0.8]],
  ['o35 o34 o22 v0 v1 o2 v0 v1 o44 v1', [5.473947391727, 0, 5.473947391727, -0.48, -0.6, 0.8]],
  ['o35 o20 o22 v0 v1 o22 v0 n0 o2 v0 v1 o44 v1', [0.51, 1.7, 0.3, 0.548811636094, 0, 0.548811636094]],
  ['o35 o21 o22 v0 v1 o22 v0 n1 o2 v0 v1 o44 v1', [0.51, 1.7, 0.3, 0.548811636094, 0, 0.548811636094]],
  ['o35 o70 3 o22 v0 v1 o22 v0 n1 o22 v1 n2 o2 v0 v1 o44 v1', [0.51, 1.7, 0.3, 0.548811636094, 0, 0.548811636094]],
  ['o35 o71 3 o22 v0 n0 o22 v1 n0 o22 v0 n-1 o2 v0 v1 o44 v1', [5.473947391727, 0, 5.473947391727, -0.48, -0.6, 0.8]],
  ['o35 o72 o22 v0 v1 o22 v0 n1 o22 v0 n0 o2 v0 v1 o44 v1', [0.51, 1.7, 0.3, 0.548811636094, 0, 0.548811636094]],
  ['o35 o73 o22 v0 v1 o22 v0 n1 o2 v0 v1 o44 v1', [0.51, 1.7, 0.3, 0.548811636094, 0, 0.548811636094]],
  ['o37 v1', [0.9354090706031, 0, 0.1250098706334, -0.537049566998, 0, 0.7115777625872]],
  ['o38 v1', [-7.696602139459, 0, 60.23768449313, -0.6841368083417, 0, 1.468043172528]],
  ['o39 v0', [0.5477225575052, 0.9128709291753, 0, 0.8944271909999, 0.5590169943749, 0]],
  ['o40 v1', [2.645631933837, 0, 2.82831545789, -0.6366535821482, 0, 1.185465218242]],
  ['o41 v1', [0.9916648104525, 0, -0.1288444942955, -0.564642473395, 0, 0.8253356149097]],
  ['o42 v0', [-0.5228787452803, 1.447648273011, 0, -0.09691001300806, 0.5428681023791, 0]],
  ['o43 v0', [-1.203972804326, 3.333333333333, 0, -0.2231435513142, 1.25, 0]],
  ['o44 v1', [5.473947391727, 0, 5.473947391727, 0.548811636094, 0, 0.548811636094]],
  ['o45 v1', [2.82831545789, 0, 2.645631933837, 1.185465218242, 0, -0.6366535821482]],
  ['o46 v1', [-0.1288444942955, 0, -0.9916648104525, 0.8253356149097, 0, 0.564642473395]],
  ['o47 v0', [0.3095196042031, 1.098901098901, 0, 1.098612288668, 2.777777777778, 0]],
  ['o48 v0 v1', [0.1746721990082, 0.5704697986577, -0.1006711409396, 2.214297435588, -0.6, -0.8]],
  ['o49 v1', [1.039072259536, 0, 0.2570694087404, -0.5404195002706, 0, 0.7352941176471]],
  ['o50 v1', [1.300820426841, 0, 0.5070201265634, -0.5688248987322, 0, 0.8574929257125]],
  ['o51 v0', [0.3046926540154, 1.048284836722, 0, 0.9272952180016, 1.666666666667, 0]],
  ['o52 o0 v0 n1', [0.756432910857, 1.203858530858, 0, 1.192910730993, 0.6681531047811, 0]],
  ['o53 v0', [1.266103672779, -1.048284836722, 0, 0.6435011087933, -1.666666666667, 0]],
  ['o54 3 v0 v1 o2 v0 v1', [2.51, 2.7, 1.3, -0.28, 0.4, 1.8]],
  ['o64 3 n-1 n-0.5 n0.5 n1 n3 v1', [2.6, 0, 3, -0.15, 0, -1]],
  ['o77 v1', [2.89, 0, 3.4, 0.36, 0, -1.2]],
];

// That release reads none of these, so each stands beside its definition.
const DEFINED = [
  ['o76 v1 n3', 'o2 v1 o2 v1 v1'],
  ['o78 n3 v1', 'o44 o2 v1 o43 n3'],
  ['o79 o2 v0 v1', 'o3 n1 o0 n1 o44 o16 o2 v0 v1'],
  ['o80 v1 n1.852', 'o2 v1 o5 o15 v1 n0.852'],
  ['o80 v1 v0', 'o2 v1 o5 o15 v1 o1 v0 n1'],
  ['o80 n-2 v1', 'o16 o5 n2 v1'],
];

const EXPRESSIONS = [...FROM_THE_LIBRARY, ...DEFINED].map(([expression]) => expression);

test.each(FROM_THE_LIBRARY)(
  '%s has the values and slopes of the AMPL Solver Library',
  (expression, figures) => {
    expect(POINTS.flatMap((point) => valueAndSlopes(expression, point))).toEqual(close(figures, 10));
  },
);

test.each(DEFINED)('%s is %s', (expression, definition) => {
  for (const point of POINTS) {
    expect(valueAndSlopes(expression, point)).toEqual(close(valueAndSlopes(definition, point), 13));
  }
});

test.each(EXPRESSIONS)('the derivatives of %s agree with finite differences', (expression) => {
  const step = 1e-6;
  for (const point of POINTS) {
    for (const j of [0, 1]) {
      const [ahead, behind] = [step, -step].map((move) =>
        valueAndSlopes(expression, point.with(j, point[j] + move)),
      );
      const differences = ahead.map((figure, k) => (figure - behind[k]) / (2 * step));
      const curvatures = hessianTimes(problemOf(expression), point, [0, 0].with(j, 1));
      expect([valueAndSlopes(expression, point)[1 + j], ...curvatures]).toEqual(close(differences, 5));
    }
  }
});

test('each number in the table of operators is tested above or refused by name', () => {
  const gaps = [7, 8, 9, 10, 17, 18, 19, 25, 26, 27, 31, 32, 33, 36];
  const tested = new Set(EXPRESSIONS.flatMap((text) => text.match(/(?<=o)\d+/g)));
  expect(tested).toEqual(new Set(Object.keys(OPCODES)));
  const numbers = [...tested, ...Object.keys(UNSUPPORTED), ...gaps].map(Number).sort((a, b) => a - b);
  expect(numbers).toEqual([...Array(81).keys()]);
});

test.each([
  ['o79 v0', -1000, [0, 0]],
  ['o79 v0', 0, [0.5, 0.25]],
  ['o79 v0', 1000, [1, 0]],
  ['o80 v0 n2', 0, [0, 0]],
  ['o80 v0 n1', 0, [0, 1]],
  ['o80 v0 o0 v1 n2', 0, [0, 0]],
  ['o80 v0 n0.5', -4, [-2, 0.25]],
])('%s at %d has a finite value and slope', (expression, x, expected) => {
  expect(valueAndSlopes(expression, [x, 0])).toEqual([...expected, 0]);
});

test('the logistic function keeps its slope far from 0, and a signed power is no kink', () => {
  expect(valueAndSlopes('o79 v0', [50, 0])[1] / Math.exp(-50)).toBeCloseTo(1, 14);
  expect(problemOf('o79 o80 v0 n2').hasKinks).toBe(false);
});

test('a signed power with no slope is named', () => {
  expect(problemOf('o80 v0 n0.5').explainFailure(Float64Array.of(0, 0))).toContain(
    'signpow(x0, 0.5) has no finite slope',
  );
});
