import { InputError, messageOf } from '../../model/errors.ts';
import type { EventLog } from '../../store/event-log.ts';
import { type ExportLine, parseExportLine } from '../../store/export-format.ts';
import { FORMAT_VERSION } from '../../store/migrations.ts';
import { type Arrival, pack, unpack } from '../../store/parcel.ts';
import type { RunRow } from '../../store/runs.ts';
import { unreadable } from '../loading/files.ts';
import { linesOf } from './lines.ts';
import { Staging } from './staging.ts';

const NOTHING = 'Nothing was imported.';
const NOT_AN_EXPORT = 'this is not what "relinear export" writes';

/** `format` is undefined until the header has been read. */
function parsed(text: string, format: number | undefined): ExportLine {
  const isFirst = format === undefined;
  try {
    const line = parseExportLine(text, format ?? FORMAT_VERSION);
    if (isFirst !== (line.kind === 'header')) throw new Error('there must be one header, and it comes first');
    return line;
  } catch (error) {
    if (isFirst) throw new Error(NOT_AN_EXPORT);
    throw error instanceof SyntaxError ? new Error('the line is cut short or is not JSON') : error;
  }
}

async function stage(staging: Staging, lines: AsyncIterable<string>, file: string): Promise<RunRow> {
  let number = 0;
  let format: number | undefined;
  let exported: RunRow | undefined;
  for await (const text of lines) {
    number++;
    if (text.trim() === '') continue;
    try {
      if (exported) throw new Error('there is more after the end. Import one export at a time');
      const line = parsed(text.trim(), format);
      if (line.kind === 'header') format = line.format;
      if (line.kind === 'header' && line.format > FORMAT_VERSION) {
        throw new Error(
          `the export is in format ${line.format}, and this Relinear reads up to ${FORMAT_VERSION}. Upgrade Relinear`,
        );
      }
      if (line.kind === 'run') staging.run(line);
      else if (line.kind === 'blob') staging.blob(line);
      else if (line.kind === 'event') staging.event(line);
      else if (line.kind === 'end') exported = staging.end(line);
    } catch (error) {
      throw new InputError(`${messageOf(error).replace(/\.$/, '')}. ${NOTHING}`, { file, line: number });
    }
  }
  if (exported) return exported;
  const problem =
    format === undefined ? 'the file is empty' : 'the export is cut short: it has no "end" line';
  throw new InputError(`${problem}. ${NOTHING}`, { file, line: number });
}

export async function importExport(log: EventLog, from: Parameters<typeof linesOf>[0]): Promise<Arrival[]> {
  const file = typeof from === 'string' ? from : 'export';
  const staging = new Staging();
  try {
    const lines = linesOf(from, file);
    const exported = await stage(staging, lines, file).catch((error) =>
      Promise.reject(unreadable(error, file)),
    );
    const arrivals = unpack(log, pack(staging.log, exported));
    log.db.checkpoint();
    return arrivals;
  } finally {
    staging.log.close();
  }
}
