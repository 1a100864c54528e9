import type { Blob } from './blob-types.ts';
import type { BlobTable } from './blobs.ts';
import { type BlobSink, decode, encode, references } from './codec.ts';
import type { Database } from './database.ts';
import { sha256 } from './hash.ts';
import { Recent } from './recent.ts';
import type { Segment } from './runs.ts';

export interface SnapshotRow {
  readonly idx: number;
  /** Of the state's shape. A snapshot of another version is ignored, since it is only a cache. */
  readonly version: number;
  readonly body: string;
  readonly hash: string;
}

type Fields = { readonly [field: string]: string };

// Each field is encoded by itself, so that a large one that never changes is worked out and stored once.
const encodedFields = new WeakMap<object, { text: string; blobs: [Blob, string][] }>();

function encodeField(name: string, value: unknown, sink: BlobSink): string {
  if (typeof value !== 'object' || value === null) return encode(value, sink);
  let field = encodedFields.get(value);
  if (!field) {
    const blobs: [Blob, string][] = [];
    field = { text: encode(value, (blob, path) => blobs.push([blob, `~${name}${path}`])), blobs };
    encodedFields.set(value, field);
  }
  for (const [blob, path] of field.blobs) sink(blob, path);
  return field.text;
}

export function toSnapshot(idx: number, version: number, state: object, sink: BlobSink): SnapshotRow {
  const present = Object.entries(state).filter(([, value]) => value !== undefined);
  const fields = present.map(([name, value]) => [name, encodeField(name, value, sink)]);
  const body = encode(Object.fromEntries(fields), (blob, path) => sink(blob, `~${path}`));
  return { idx, version, body, hash: sha256(body) };
}

/** States kept along a run, so that a seek replays only a few events. */
export class SnapshotTable {
  private readonly fieldCache = new Recent<unknown>(8 << 20);

  constructor(
    private readonly db: Database,
    private readonly blobs: BlobTable,
  ) {}

  insert(run: number, { idx, version, body, hash }: SnapshotRow): void {
    this.db.run('INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?, ?, ?)', run, idx, version, body, hash);
  }

  rows({ run, from, to }: Segment): SnapshotRow[] {
    const sql =
      'SELECT idx, version, body, hash FROM snapshots WHERE run = ? AND idx BETWEEN ? AND ? ORDER BY idx';
    return this.db.all(sql, run.id, from, to);
  }

  /** The last sound snapshot in these segments. */
  latest(segments: readonly Segment[], version: number): SnapshotRow | undefined {
    for (const { run, from, to } of segments.toReversed()) {
      const row = this.db.get<SnapshotRow>(
        'SELECT * FROM snapshots WHERE run = ? AND idx BETWEEN ? AND ? AND version = ? ORDER BY idx DESC LIMIT 1',
        ...[run.id, from, to, version],
      );
      if (row && sha256(row.body) === row.hash) return row;
    }
    return undefined;
  }

  state<State>(row: SnapshotRow): State {
    const fields = Object.entries(decode<Fields>(row.body, this.blobs.value)).map(([name, text]) => {
      if (text.length < 2048) return [name, decode(text, this.blobs.value)];
      return [
        name,
        this.fieldCache.get(text) ?? this.fieldCache.set(text, decode(text, this.blobs.value), text.length),
      ];
    });
    return Object.freeze(Object.fromEntries(fields));
  }

  references({ body }: Pick<SnapshotRow, 'body'>): string[] {
    const texts = [body, ...Object.values(decode<Fields>(body, this.blobs.value))];
    return texts.flatMap(references).map(({ hash }) => hash);
  }
}
