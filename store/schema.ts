/** "RLNR", in the SQLite header, to tell a log from any other database. */
export const APPLICATION_ID = 0x524c4e52;

/** The tables of format 1. A new log takes every migration from there, as an old one does. */
export const SCHEMA = `
CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  parent INTEGER,
  fork INTEGER NOT NULL,
  head INTEGER NOT NULL,
  headHash TEXT NOT NULL,
  family TEXT,
  summary TEXT NOT NULL,
  activity TEXT NOT NULL,
  holder TEXT,
  created INTEGER NOT NULL,
  touched INTEGER NOT NULL,
  deleted INTEGER NOT NULL DEFAULT 0
);
CREATE UNIQUE INDEX run_names ON runs (name) WHERE NOT deleted;

CREATE TABLE events (
  run INTEGER NOT NULL,
  idx INTEGER NOT NULL,
  iteration INTEGER NOT NULL,
  type TEXT NOT NULL,
  body TEXT NOT NULL,
  hash TEXT NOT NULL,
  at INTEGER NOT NULL,
  ms REAL NOT NULL,
  PRIMARY KEY (run, idx)
);

CREATE TABLE blobs (
  hash TEXT PRIMARY KEY,
  form INTEGER NOT NULL,
  base TEXT,
  depth INTEGER NOT NULL,
  data BLOB NOT NULL
);

CREATE TABLE snapshots (
  run INTEGER NOT NULL,
  idx INTEGER NOT NULL,
  version INTEGER NOT NULL,
  body TEXT NOT NULL,
  hash TEXT NOT NULL,
  PRIMARY KEY (run, idx)
);

CREATE TRIGGER events_never_change BEFORE UPDATE ON events
BEGIN SELECT RAISE(ABORT, 'events are immutable'); END;

CREATE TRIGGER events_are_never_replaced BEFORE INSERT ON events
WHEN EXISTS (SELECT 1 FROM events WHERE run = NEW.run AND idx = NEW.idx)
BEGIN SELECT RAISE(ABORT, 'events are immutable'); END;

CREATE TRIGGER events_go_only_with_their_run BEFORE DELETE ON events
WHEN NOT (SELECT deleted FROM runs WHERE id = OLD.run)
BEGIN SELECT RAISE(ABORT, 'events are immutable'); END;

CREATE TRIGGER blobs_never_change BEFORE UPDATE ON blobs
BEGIN SELECT RAISE(ABORT, 'vectors are immutable'); END;
`;
