/**
 * Every tuning constant of the method, as `[default, reason]`, under the decision that it belongs to.
 * Lengths are in sizes (see `size`). A preset or a user lays other values over these.
 */
export const OPTIONS = {
  size: {
    rangeShare: [0.25, "A bounded variable's size is this share of its range"],
    largestFromRange: [100, 'A wide range says less of a size than a narrow one, so it gives at most this'],
    widestRange: [1e9, 'A range this wide stands for no bound, and says nothing of a size'],
    smallest: [1e-6, 'A fixed variable needs a size too'],
  },
  scaling: {
    drift: [16, 'A row keeps its weight until its slope drifts by this, so that the merit holds still'],
    flattestRow: [1e-3, 'A row with no slope would otherwise get an infinite weight'],
    flattestLpRow: [2 ** -4, 'A flatter row is scaled up for the LP solver, whose tolerances are absolute'],
    steepestLpRow: [2 ** 16, 'A steeper row is scaled down'],
    flattestLpObjective: [1, 'A flatter objective is scaled up'],
    steepestLpObjective: [2 ** 20, 'A steeper objective is scaled down'],
    smallestLpRowScale: [2 ** -32, "Below this the solver would take a linear variable's entry for zero"],
    largestLpPenalty: [2 ** 30, 'The objective is scaled down to keep the cost of a slack below this'],
  },
  start: {
    nudge: [0.01, 'How far a start is moved off a bound or off zero, where products have no slope'],
    blankNudge: [0.3, 'The same where the model gives no start, so that there is nothing to stay near'],
    attempts: [60, 'Points tried in search of one where the model has a value'],
    widening: [1.25, "Each such point lies this much further from the model's own start"],
    narrowing: [0.8, 'Each lies this much nearer to a point that is known to have a value'],
    widestRange: [1e4, 'A wider range stands for no bound, and a seeded start is not drawn evenly from it'],
    furthestDraw: [100, "A seeded start puts such a variable up to this far from the model's own"],
  },
  subproblem: {
    tolerance: [1e-9, 'The feasibility tolerance asked of the LP solver, well inside that of the test'],
    unsolvedLimit: [8, 'LPs in a row that may have no optimum before the run ends'],
    retreat: [4, 'After the LP solver fails, the radius and the penalty are divided by this'],
  },
  step: {
    variant: ['slqp', "The LP's own step (lp), or that step improved by Newton's method (slqp)"],
    shortOfDomain: [0.9, "A step that ends on the edge of a function's domain goes this share of the way"],
    proximity: [0.1, 'The pull toward the iterate costs at most this share of what the LP step gains'],
    fewVariables: [40, 'With so few non-linear variables, the Newton step is worth solving exactly'],
    forcingFew: [1e-10, 'The share of the reduced gradient that the Newton step may then leave'],
    forcingMany: [1e-4, 'The share that it may leave otherwise'],
    settledShare: [0.08, 'The basis has settled once an LP needs fewer pivots than this for each row'],
    cheapWork: [5e4, 'Below this many pivots times rows, a Newton step is cheap on any basis'],
    shortRadius: [0.15, 'An LP radius below this shows that the LP alone is no longer a good guide'],
  },
  correction: {
    most: [4, 'Second-order corrections of one step; each costs an evaluation'],
    room: [2, 'A correction may go this many radii from the iterate'],
    shareOfGain: [1e-4, "A violation is not worth correcting below this share of the step's gain"],
    shareOfObjective: [1e-9, "Nor need it be corrected below this share of the objective's unit"],
  },
  qp: {
    fewestIterations: [200, 'Line searches that any Newton step may take'],
    iterationsPerColumn: [3, 'And this many more for each row and non-linear variable'],
    directions: [400, 'Conjugate directions kept; past this the oldest goes, as in conjugate gradients'],
    idleLimit: [100, 'Line searches in a row that may gain nothing before the method is taken to cycle'],
    leastGain: [1e-14, 'A line search that adds less than this share to the gain has gained nothing'],
    spareSearches: [5, 'A face is left after two searches for each superbasic column, and this many more'],
    leastShare: [1e-3, 'A direction blocked within this share of its minimum is not worth keeping'],
    settled: [0.01, 'A column with a slope below this share of the tolerance stays, to keep moves sparse'],
    idleSlack: [1e-12, 'A basic slack below this is at zero'],
    noiseViolation: [1e-15, 'A violation below this is rounding error, and cannot be mended'],
    negligibleMove: [1e-11, 'A basic column that moves less than this share of the largest move is still'],
    cancellation: [1e-13, 'A reduced cost below this share of its terms is rounding error'],
    boundTolerance: [1e-13, 'How far a column may stray past a bound, for the sake of a sound pivot'],
    unsafePivot: [1e-9, 'An update on a pivot this small would spoil every later solve'],
  },
  dualSimplex: {
    feasible: [1e-12, 'A basic column this close to its bounds needs no pivot'],
    nearlyFeasible: [1e-9, 'One this close will do, if no pivot can mend it'],
    smallestPivot: [1e-7, 'A smaller pivot is unsound'],
    leastCost: [1e-3, 'Moving any column costs this share of the slope, so that short moves are preferred'],
    costTie: [1e-5, 'Among columns that cost less than this share of the slope, the pivot decides'],
  },
  factorisation: {
    pivotThreshold: [0.1, "A pivot may be this share of its column's largest entry, if that saves fill"],
    singular: [1e-11, 'A column with no larger pivot depends on the others'],
    negligible: [1e-15, 'A smaller entry is left out of the factors'],
    residue: [1e-14, 'Below this share of the largest, an entry in a solve is what cancellation left'],
    fewestUpdates: [50, 'Updates before a basis is factorised again, when they have grown costly'],
    mostUpdates: [400, 'The same while they are cheap, to bound their rounding error'],
    passes: [30, 'A factorisation costs about as much as this many passes over its entries'],
  },
  acceptance: {
    variant: ['sufficient-decrease', 'Take every step (always), or one that lowers the merit enough'],
    leastRatio: [1e-4, 'The share of the predicted reduction that a step must achieve'],
    noise: [300, 'Rounding error in the merit, in units of the last place, as long sums have it'],
    noiseDoubt: [100, 'How far out that estimate may be'],
  },
  radius: {
    variant: ['two-radii', 'One that never changes (fixed), one for each variable, or one more for the LP'],
    initial: [0.9, 'A step of a whole size would land a variable on zero, where much is singular'],
    poorRatio: [0.25, 'Below this share of the predicted reduction, the radius shrinks'],
    goodRatio: [0.75, 'Above this share, it may widen'],
    afterRejected: [0.25, 'After a rejected step, the radius is this share of its length'],
    shortestRejected: [1e-3, 'A rejected step counts as at least this share of the radius'],
    afterPoor: [0.5, 'After a poor step, the radius is this share of its length'],
    shortestPoor: [0.1, 'A poor step counts as at least this share of the radius'],
    widening: [2, 'After a good step, the radius is this many times its length'],
    largest: [1e3, 'No linearisation is believed further than this'],
    smallest: [1e-14, 'A shorter step changes no digit'],
    smallestLp: [1e-4, "The LP's radius stays above this, well clear of the solver's tolerance"],
    afterReversal: [0.5, "A variable's own bound is multiplied by this when it turns back"],
    narrowestShare: [1e-4, "A variable's own bound stays above this share of the radius"],
    stillMove: [1e-6, 'A variable that moves less than this share of its bound has no direction'],
    fullMove: [0.99, 'One that moves more than this share was held by its bound'],
  },
  penalty: {
    initial: [1, 'In objective slopes. A low one lets the objective lead, which tends to better optima'],
    smallModel: [200, 'Beyond this many rows, the LPs that correct a low first penalty cost too much'],
    largeModelFactor: [100, 'So the first penalty grows with the square of the rows, by up to this'],
    growth: [10, 'The rise when the objective holds a step back from the rows'],
    steepGrowth: [1000, 'The rise once the usual one has not helped'],
    ceiling: [1e10, "In objective slopes. Above it the objective is lost in the LP's rounding error"],
    surplus: [1000, 'The penalty comes down when it is this many times what the multipliers call for'],
    steepestFall: [100, 'It then falls by at most this factor at a time'],
    leastMultiplier: [1e-6, "Multipliers count as at least this share of the objective's unit"],
    metViolation: [1e-12, 'A linearised row is met if its weighted violation is below this'],
    shareOfTolerance: [0.01, 'Or if its violation is below this share of the feasibility tolerance'],
    steering: [10, 'The rows lead a step when mending them is worth this many times the objective'],
    leastRelief: [1e-6, 'And when the step removes at least this share of the violation'],
    mendedShare: [0.99, 'A step that leaves more than this share of the violation does not mend it'],
    negligibleViolation: [1e-9, 'Unless it adds less than this to it'],
    hopeless: [1e-7, 'A step that promises less than this share of the penalty paid cannot mend it'],
    margin: [1.5, "The merit function's penalty on a row is this multiple of its multiplier"],
    leastShare: [0.1, 'And, once weighted, at least this share of the largest multiplier'],
  },
  barrier: {
    mostProducts: [5e6, 'A Hessian that takes more products than this is too dense to write out'],
    mostFlops: [1e9, 'A factorisation that takes more than this is too slow to repeat'],
    denseDegree: [10, 'A row with this many entries, times the root of the size, is eliminated last'],
    narrowestRange: [1e-12, 'A range below this share of its bounds has no inside to speak of'],
    push: [0.01, 'The start is moved off a bound by this share of the bound or of the range'],
    steepestSlope: [100, 'A function that is steeper at the start is scaled down to this'],
    smallestScale: [1e-8, 'But by no more than this, since a start may be far steeper than the optimum'],
    damping: [1e-5, 'A pull toward a lone bound, or the barrier would drive an idle variable off for ever'],
    firstPenalty: [50, 'The first price of missing a row, in slopes of the objective'],
    leastPenalty: [100, 'And at least this, since a start may be flat'],
    missedRow: [1e-3, 'A row is truly missed if its multiplier is within this share of the penalty'],
    runaway: [10, 'Missing the rows by this multiple of the first violation shows too low a penalty'],
    penaltyGrowth: [10, 'In either case the penalty is multiplied by this'],
    largestPenalty: [1e9, 'Beyond this the rows are taken to be out of reach, and the phase gives up'],
    firstMu: [0.1, 'The least barrier parameter to start with, in the units of the scaled objective'],
    centred: [10, 'It falls once the error in its own problem is below this multiple of it'],
    errorFloor: [1e-9, 'Or below this, which is as far as rounding lets a large model go'],
    muFall: [0.2, 'It falls to at most this share of itself'],
    muPower: [1.5, 'Or to this power of itself, for fast convergence at the end'],
    steepestMuFall: [0.01, 'But to no less than this share, so that the next step stays near the path'],
    smallestMu: [1e-15, "In the model's units. Both a gap and its multiplier can then pass the test"],
    toBoundary: [0.99, 'A step may go at least this share of the way to a bound'],
    multiplierSpread: [1e10, "A bound's multiplier stays within this factor of what its gap calls for"],
    regularisation: [1e-8, 'Each pivot is moved off zero by this, so that any order of elimination will do'],
    accuracy: [1e-10, 'The share of its right-hand side that a solve may leave'],
    refinements: [8, 'Rounds of iterative refinement, which take the regularisation out again'],
    slowRefinement: [0.5, 'Refining stops once a round leaves more than this share of the residual'],
    firstShift: [1e-4, 'The first multiple of the identity to add to a Hessian that curves downward'],
    firstShiftGrowth: [100, 'It grows by this until it is enough'],
    shiftDecay: [1 / 3, 'Later steps first try this share of the last shift'],
    shiftGrowth: [8, 'And it then grows by this'],
    smallestShift: [1e-20, 'A smaller shift would take many factorisations to grow again'],
    largestShift: [1e20, 'A larger one leaves no step worth taking'],
    halvings: [25, 'Times that a step may be halved before the search fails'],
    corrections: [4, 'Second-order corrections of a step; each costs a solve and an evaluation'],
    filterMargin: [1e-5, 'A step must gain this share of the violation, in that or in the objective'],
    armijo: [1e-8, 'A step that the objective leads must achieve this share of its promise'],
    descentPower: [2.3, 'The objective leads when its descent to this power outweighs the violation'],
    violationPower: [1.1, 'To this power, which lets full steps be taken near an optimum'],
    noViolation: [1e-9, 'A violation below this is rounding error, which the filter must not judge'],
    smallViolation: [1e-4, 'Below this share of the first violation, a step so led must descend'],
    largestViolation: [1e4, 'No step may go beyond this multiple of the first violation'],
    levelCost: [1e-9, 'A step that changes the cost by less than this share has got nowhere'],
    patience: [3, 'After so many such steps in a row, their problem is as nearly solved as it will be'],
    idleSteps: [10, 'After so many, with the barrier parameter at its smallest, the phase gives up'],
    mostSteps: [500, 'Steps in all before it gives up'],
  },
  termination: {
    termShare: [0.1, 'A reduced cost is judged against this share of its largest term, not the whole'],
    roundingShare: [3e-8, 'At 1e-6, this forgives the slope from moving a variable by 3e-14 of itself'],
    horizon: [1e18, 'A feasible point this far out, and heading out, shows that there is no optimum'],
    idleLimit: [12, 'Iterations in a row that may gain nothing'],
    sameObjective: [1e-5, 'Objectives this close, relative to their size, belong to one optimum'],
  },
  saddle: {
    enabled: [true, 'Go on from a stationary point if the step finds a way down'],
  },
  inflection: {
    enabled: [true, 'Look past a point that the steps close in on slowly'],
    slowStep: [1e-6, "A last step this long means that Newton's method is closing in slowly"],
    lookAhead: [0.25, 'How far to look past it'],
  },
  plateau: {
    enabled: [true, 'From a stationary point, make moves that cost nothing and change the slopes'],
    moves: [4, 'Such moves in a row, with no gain between them, before the point is believed'],
    tilt: [1e-7, 'The random tilt that makes level ground run downhill, in objective slopes'],
    forcing: [1e-3, 'The share of the tilt that the Newton step may leave'],
    level: [1e-8, 'The merit function is level within this share of the objective'],
    clearGain: [1e-6, 'A move that gains this share of the objective is made whatever else it does'],
    feasible: [1e-6, 'A level move must keep to the rows this well; a row this near a bound is active'],
    wideRadius: [1, 'The first radius to try'],
    narrowRadius: [0.1, 'The second, and the one to go on with'],
    shortestMove: [0.01, 'A shorter move is not worth making'],
    slopeChange: [1e-3, 'Nor is one that changes no slope by this share'],
  },
  excursion: {
    enabled: [true, 'Leave an optimum at which a product hides a variable, and return if nothing is better'],
    hiddenSlope: [1e-7, 'A weighted slope below this is none, and a variable this near a bound is on it'],
    refill: [2, 'How far a factor is moved off its bound'],
    shuffle: [1, 'How far the variable that it hid is moved'],
    rowBudget: [1000, 'Fruitless excursions in a row may cost about this many rows in all'],
    most: [5, 'And there are at most this many'],
    longest: [60, 'Iterations that one may take'],
    latestStart: [200, 'None starts after this iteration, since the model is evidently hard'],
    wayBack: [10, 'Iterations that it takes to return and pass the test again'],
    unsolvedLimit: [2, 'LPs in a row that may have no optimum before it is given up'],
    radiusShare: [0.25, 'It starts with this share of the first radius, or its factors fall straight back'],
    penaltyShare: [0.1, 'And this share of the first penalty, for the same reason'],
    returnRadius: [0.01, 'The radius on returning to a point that is known to be an optimum'],
  },
  restart: {
    enabled: [true, 'Start again elsewhere from an infeasible point that no step improves'],
    rowBudget: [4000, 'Restarts may cost about this many rows in all'],
    fewest: [2, 'But there is one nearby and one anywhere, however large the model'],
    most: [12, 'And no more than this many, however small'],
    firstDistance: [0.25, 'Those nearby lie this far off, doubled for each restart so far'],
    freeDoublings: [3, 'After about this many doublings, the distance grows more slowly'],
    restartsPerDoubling: [4, 'It then doubles once in this many restarts'],
  },
} as const satisfies Record<string, Record<string, readonly [number | boolean | string, string]>>;

/** The variants of each decision that has several. */
export const VARIANTS = {
  step: ['lp', 'slqp'],
  acceptance: ['always', 'sufficient-decrease'],
  radius: ['fixed', 'per-variable', 'two-radii'],
} as const;

type Table = typeof OPTIONS;

type ValueOf<Group, Entry> = Entry extends readonly [number, string]
  ? number
  : Entry extends readonly [boolean, string]
    ? boolean
    : (typeof VARIANTS)[Group & keyof typeof VARIANTS][number];

export type Options = {
  readonly [Group in keyof Table]: {
    readonly [Name in keyof Table[Group]]: ValueOf<Group, Table[Group][Name]>;
  };
};

export type OptionChanges = { readonly [Group in keyof Options]?: Partial<Options[Group]> };

/** The defaults, with each set of changes laid over them in turn. */
export function optionsWith(...changes: readonly OptionChanges[]): Options {
  const groups = Object.entries(OPTIONS).map(([group, entries]) => {
    const defaults = Object.fromEntries(Object.entries(entries).map(([name, [value]]) => [name, value]));
    return [group, Object.assign(defaults, ...changes.map((change) => change[group as keyof Options]))];
  });
  return Object.fromEntries(groups);
}
