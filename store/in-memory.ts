// Apart from connection.ts, whose types name better-sqlite3's, which a user's project does not have.
export const IN_MEMORY = ':memory:';
