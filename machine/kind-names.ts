/** As the log records them. */
export const KIND_NAMES = ['steps', 'algebraic', 'external', 'trace'] as const;
export type KindName = (typeof KIND_NAMES)[number];
