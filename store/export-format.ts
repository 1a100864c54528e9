import { BLOB_TYPES, type BlobType, type Bulk } from './blob-types.ts';
import { numberFrom, numbersText, references, typedArrayFrom } from './codec.ts';
import type { EventLog } from './event-log.ts';
import { FORMAT_VERSION, migratedExportLine } from './migrations.ts';
import type { RunRow } from './runs.ts';

/** A line of an export, once its form has been checked. */
export type ExportLine =
  | { readonly kind: 'header'; readonly format: number }
  | ({ readonly kind: 'run' } & Pick<
      RunRow,
      'name' | 'branchIndex' | 'head' | 'group' | 'created' | 'deleted' | 'activity' | 'paths'
    >)
  | { readonly kind: 'blob'; readonly type: BlobType; readonly hash: string; readonly value: Bulk }
  | {
      readonly kind: 'event';
      readonly index: number;
      readonly hash: string;
      readonly at: number;
      readonly ms: number;
      readonly body: string;
      readonly output?: string;
    }
  | { readonly kind: 'end'; readonly events: number; readonly head: string };

const quote = JSON.stringify;
const timeText = (ms: number): string => new Date(ms).toISOString();

/** A run and its ancestors as JSON Lines. A long value comes once, just before its first use. */
export function* exportLines(log: EventLog, run: RunRow): Generator<string> {
  yield quote({ kind: 'header', application: 'relinear', format: FORMAT_VERSION, run: run.name });
  const written = new Set<string>();
  let events = 0;
  let parent: string | null = null;
  for (const owner of [...log.runs.ancestry(run).slice(0, -1), run]) {
    const { name, branchIndex, head, group, created, deleted, paths } = owner;
    const activity = owner.activity === 'paused' ? 'paused' : 'interrupted';
    yield quote({
      kind: 'run',
      name,
      parent,
      fork: branchIndex,
      head,
      family: group,
      created: timeText(created),
      deleted: !!deleted,
      activity,
      paths: paths && JSON.parse(paths),
    });
    const printed = log.outputs.rows({ run: owner, from: branchIndex + 1, to: head });
    const outputs = new Map(printed.map(({ idx, text }) => [idx, text]));
    for (const { idx, hash, at, ms, body } of log.rows(owner, { from: branchIndex + 1 })) {
      for (const blob of references(body)) {
        if (written.has(blob.type + blob.hash)) continue;
        written.add(blob.type + blob.hash);
        const value = log.blobs.value(blob.type, blob.hash);
        const text =
          blob.type === '$text' || blob.type === '$names' ? quote(value) : numbersText(value as number[]);
        yield `{"kind":"blob","hash":"${blob.hash}","type":"${blob.type}","value":${text}}`;
      }
      const output = outputs.get(idx);
      const place = quote({ kind: 'event', run: name, index: idx, at: timeText(at), ms, output, hash });
      yield `${place.slice(0, -1)},"event":${body}}`;
      events++;
    }
    parent = name;
  }
  yield quote({ kind: 'end', events, head: run.headHash });
}

type Json = { readonly [key: string]: unknown };

function field<Type>(json: Json, key: string, wanted: string, isRight: (value: unknown) => boolean): Type {
  if (!isRight(json[key])) throw new TypeError(`"${key}" must be ${wanted}`);
  return json[key] as Type;
}

const text = (json: Json, key: string): string =>
  field(json, key, 'text', (value) => typeof value === 'string');
const whole = (json: Json, key: string): number => field(json, key, 'a whole number', Number.isSafeInteger);
const time = (json: Json, key: string): number =>
  Date.parse(field(json, key, 'a time', (value) => typeof value === 'string' && Date.parse(value) >= 0));

const isTexts = (value: unknown): boolean =>
  value instanceof Object && Object.values(value).every((item) => typeof item === 'string');

function blobValue(json: Json, type: BlobType): Bulk {
  if (type === '$text') return text(json, 'value');
  const list = field<unknown[]>(json, 'value', 'a list', Array.isArray);
  if (type === '$names') return Object.freeze(list as string[]);
  return type === '$numbers' ? Object.freeze(list.map(numberFrom)) : typedArrayFrom(type, list);
}

/** Throws an error whose message says what is wrong with the line. `format` is the header's. */
export function parseExportLine(line: string, format: number): ExportLine {
  const json = migratedExportLine(JSON.parse(line) ?? {}, format);
  switch (json.kind) {
    case 'header':
      field(json, 'application', '"relinear"', (value) => value === 'relinear');
      return {
        kind: 'header',
        format: field(
          json,
          'format',
          'a whole number',
          (value) => Number.isSafeInteger(value) && Number(value) > 0,
        ),
      };
    case 'run':
      return {
        kind: 'run',
        name: text(json, 'name'),
        branchIndex: whole(json, 'fork'),
        head: whole(json, 'head'),
        group: json.family === null ? null : text(json, 'family'),
        created: time(json, 'created'),
        deleted: Number(field(json, 'deleted', 'true or false', (value) => typeof value === 'boolean')),
        activity: json.activity === 'paused' ? 'paused' : 'interrupted',
        paths: json.paths === null ? null : quote(field(json, 'paths', 'a record of texts', isTexts)),
      };
    case 'blob': {
      const type = field<BlobType>(json, 'type', BLOB_TYPES.join(' or '), (value) =>
        BLOB_TYPES.includes(value as BlobType),
      );
      return { kind: 'blob', type, hash: text(json, 'hash'), value: blobValue(json, type) };
    }
    case 'event':
      return {
        kind: 'event',
        index: whole(json, 'index'),
        hash: text(json, 'hash'),
        at: time(json, 'at'),
        ms: field(json, 'ms', 'a number', Number.isFinite),
        output: json.output === undefined ? undefined : text(json, 'output'),
        body: quote(
          field(json, 'event', 'an object', (value) => typeof value === 'object' && value !== null),
        ),
      };
    case 'end':
      return { kind: 'end', events: whole(json, 'events'), head: text(json, 'head') };
    default:
      throw new TypeError('"kind" must be header, run, blob, event or end');
  }
}
