export const LIMITS = {
  requestBytes: 256 * 1024,
  /** Runs, audits and checks at once. One more is refused. */
  workers: 8,
  /** Readings of the log, such as a diagnosis, at once. Others wait their turn. */
  readers: 2,
  waitingReaders: 64,
  /** Open streams of events. */
  streams: 64,
  /** How long a model may take to load and give its first values. */
  launchSeconds: 120,
  seriesAtOnce: 100,
} as const;
