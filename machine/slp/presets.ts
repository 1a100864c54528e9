import type { OptionChanges } from './options.ts';

const OFF = { enabled: false };

/** An LP cannot tell a saddle or a plateau from an optimum, so these rules believe any stationary point. */
const FIRST_ORDER = {
  step: { variant: 'lp' },
  penalty: { initial: 100 },
  recursion: { use: 'never' },
  barrier: { use: 'never' },
  saddle: OFF,
  sampling: OFF,
  plateau: OFF,
  excursion: OFF,
} as const satisfies OptionChanges;

/** Each rule for algebraic models is only a choice of variants and options. */
export const PRESETS = {
  // The method of approximation programming (Griffith and Stewart, 1961).
  'move-limit': {
    ...FIRST_ORDER,
    acceptance: { variant: 'always' },
    radius: { variant: 'fixed', initial: 0.2 },
  },
  // Penalty SLP (Zhang, Kim and Lasdon, 1985).
  'trust-region': { ...FIRST_ORDER, radius: { variant: 'per-variable', initial: 0.5 } },
  // SLQP (Byrd, Gould, Nocedal and Waltz, 2004), which the defaults are chosen for.
  curvature: {},
} as const satisfies Record<string, OptionChanges>;

export type PresetName = keyof typeof PRESETS;
