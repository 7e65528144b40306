import { type ExportLine, exportFormatVersion, exportLineSchema } from '#core/entries.ts';
import { HubError } from '#core/errors.ts';
import { formatBytes } from '#core/text/measures.ts';
import { readLines } from '../../base/fs/lines.ts';

/** Reads one entry, or fails with the reason why it cannot be imported. A blank line has no entry. */
type ReadEntry = () => ExportLine | undefined | Promise<ExportLine | 'withheld'>;

export type ImportSource = Iterable<ReadEntry> | AsyncIterable<ReadEntry>;

export async function* jsonLines(path: string, maxBytes: number): AsyncGenerator<ReadEntry> {
  // JSON escapes and base64 make a line longer than its content.
  for await (const line of readLines(path, Math.min(maxBytes * 3 + 65_536, 500_000_000)))
    yield () => (line?.trim() === '' ? undefined : parseLine(line, maxBytes));
}

function parseLine(line: string | undefined, maxBytes: number): ExportLine {
  const tooLarge = (): HubError =>
    new HubError(
      'too_large',
      `It is larger than ${formatBytes(maxBytes)}. Raise clipboard.maxBytes to import it.`,
    );
  if (line === undefined) throw tooLarge();
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    throw new HubError(
      'invalid_input',
      'It is not valid JSON. Write one object per line, such as {"text": "…"}.',
    );
  }
  if (Array.isArray(value))
    throw new HubError(
      'invalid_input',
      'It is a JSON array. Write one object per line, as "jq -c .[]" does.',
    );
  if (Object(value).formatVersion > exportFormatVersion) {
    throw new HubError('newer_format', 'It was exported by a newer SmrtHub. Update SmrtHub to import it.');
  }
  const parsed = exportLineSchema.safeParse(value);
  if (!parsed.success) {
    const field = String(parsed.error.issues[0]?.path[0] ?? 'text');
    throw new HubError(
      'invalid_input',
      `Its "${field}" is missing or not valid. A line needs only {"text": "…"}.`,
    );
  }
  if (Buffer.byteLength(parsed.data.text) > maxBytes) throw tooLarge();
  return parsed.data;
}
