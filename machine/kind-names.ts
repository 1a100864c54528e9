/** As the log records them. */
export const KIND_NAMES = ['steps', 'algebraic', 'external'] as const;
export type KindName = (typeof KIND_NAMES)[number];
