import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { type Blob, type BlobType, type Bulk, elementSize, fromBytes } from './blob-types.ts';
import type { Database } from './database.ts';
import { difference, patch, shareChanged } from './delta.ts';
import { damaged, LogError } from './errors.ts';
import { sha256 } from './hash.ts';
import { Recent } from './recent.ts';

export interface BlobRow {
  readonly hash: string;
  /** Bit flags: `DELTA`, `DEFLATED`. */
  readonly form: number;
  /** What a delta applies to. Null means all zeros. */
  readonly base: string | null;
  readonly depth: number;
  readonly data: Uint8Array;
}

interface Base {
  readonly hash: string | null;
  readonly bytes: Uint8Array;
  readonly depth: number;
}

/** The blob last written at each path of a run's events: the candidates for a delta's base. */
export type Bases = Map<string, Blob & Base>;

const DELTA = 1;
const DEFLATED = 2;
/** Bounds the work of reading one blob. */
const DEEPEST_DELTA = 40;
const MOST_BASES_TRIED = 24;
const WORTH_COMPARING = 4096;
const CACHE_BYTES = 64 << 20;
const ZEROS: Base = { bytes: new Uint8Array(0), hash: null, depth: -1 };

function nearestBase(blob: Blob, path: string, bases: Bases): Base | undefined {
  const size = elementSize(blob.type);
  const candidates = [ZEROS, bases.get(path)];
  // A long vector is often nearer to a sibling than to its own past: a point to the LP answer it came from.
  if (blob.bytes.length >= WORTH_COMPARING) {
    for (const [other, base] of bases) {
      if (candidates.length === MOST_BASES_TRIED) break;
      const alike = base.type === blob.type && 2 * base.bytes.length > blob.bytes.length;
      if (other !== path && alike) candidates.push(base);
    }
  }
  let nearest: Base | undefined;
  let fewest = 0.85;
  for (const base of candidates) {
    if (!base || base.depth >= DEEPEST_DELTA) continue;
    const share = shareChanged(blob.bytes, base.bytes, size);
    if (share < fewest) [nearest, fewest] = [base, share];
  }
  return nearest;
}

function toRow(blob: Blob, path: string, bases: Bases): BlobRow {
  const size = elementSize(blob.type);
  const base = nearestBase(blob, path, bases);
  let data = base ? difference(blob.bytes, base.bytes, size) : blob.bytes;
  let form = base ? DELTA : 0;
  // Doubles hardly shrink, so they are not worth the time.
  if (size < 8 && data.length >= WORTH_COMPARING) {
    data = deflateRawSync(data, { level: 1 });
    form |= DEFLATED;
  }
  return { hash: blob.hash, form, base: base?.hash ?? null, depth: base ? base.depth + 1 : 0, data };
}

/** Long values by content hash, each kept whole or as its difference from an earlier one. */
export class BlobTable {
  private readonly bytesCache = new Recent<Uint8Array>(CACHE_BYTES);
  private readonly valueCache = new Recent<Bulk>(CACHE_BYTES);

  constructor(private readonly db: Database) {}

  /** Call it in a transaction, so that a blob found here cannot be collected before it is referred to. */
  put(blob: Blob, path: string, bases: Bases): void {
    if (bases.get(path)?.hash === blob.hash) return;
    let row = this.db.get<{ depth: number }>('SELECT depth FROM blobs WHERE hash = ?', blob.hash);
    row ??= this.insert(toRow(blob, path, bases));
    bases.set(path, { ...blob, depth: row.depth });
  }

  insert(row: BlobRow): BlobRow {
    const { hash, form, base, depth, data } = row;
    this.db.run('INSERT OR IGNORE INTO blobs VALUES (?, ?, ?, ?, ?)', hash, form, base, depth, data);
    return row;
  }

  row(hash: string): BlobRow {
    const row = this.db.get<BlobRow>('SELECT * FROM blobs WHERE hash = ?', hash);
    if (!row) throw damaged(this.db.path, `the vector ${hash.slice(0, 12)} is missing`);
    return row;
  }

  /** Checked against its hash, so that damage is never read as numbers. */
  value = (type: BlobType, hash: string): Bulk => {
    const cached = this.valueCache.get(type + hash);
    if (cached !== undefined) return cached;
    try {
      const bytes = this.bytes(hash);
      if (sha256(bytes) !== hash) throw new Error('it does not match its hash');
      return this.valueCache.set(type + hash, fromBytes(type, bytes), bytes.length + 200);
    } catch (error) {
      if (error instanceof LogError) throw error;
      throw damaged(
        this.db.path,
        `the vector ${hash.slice(0, 12)} cannot be read: ${(error as Error).message}`,
      );
    }
  };

  private bytes(hash: string): Uint8Array {
    const cached = this.bytesCache.get(hash);
    if (cached) return cached;
    const { form, base, data } = this.row(hash);
    let bytes: Uint8Array = form & DEFLATED ? inflateRawSync(data) : data;
    if (form & DELTA) bytes = patch(base === null ? ZEROS.bytes : this.bytes(base), bytes);
    return this.bytesCache.set(hash, bytes, bytes.length + 200);
  }
}
