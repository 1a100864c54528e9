/** The most passes through the loop, for an algebraic model that names no limit of its own. */
export const ALGEBRAIC_MAX_ITERATIONS = 3000;
