/** Tells a process that it has a supervisor, and gives that one's number. */
export const SUPERVISOR_VARIABLE = 'RELINEAR_SUPERVISOR';

/** What a supervised process has open beyond the usual three. Its own standard error is a pipe. */
export const DESCRIPTOR = { standardError: 3, blackBox: 4 } as const;
