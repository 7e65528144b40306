import type { IncomingMessage } from 'node:http';
import { HubError } from '#core/errors.ts';
import { decodeAs, markedEncoding } from '#core/text/encoding.ts';
import { parseJson } from '#core/text/json.ts';
import { describeJsonError } from '#core/text/json-error.ts';
import { formatBytes } from '#core/text/measures.ts';
import { isJsonObject, type JsonObject } from '../../base/fs/json-file.ts';
import { decodeText } from '../../base/fs/text-file.ts';

// Locating a syntax error takes about twenty parses, so it is skipped for longer bodies.
const maxExaminedLength = 1_000_000;

/** `sendContinue` is called once the headers have been accepted, before the body is read. */
export async function readJsonBody(
  request: IncomingMessage,
  maxBytes: number,
  sendContinue: () => void,
): Promise<JsonObject> {
  const {
    'content-length': length,
    'content-type': type = '',
    'content-encoding': encoding,
  } = request.headers;
  const tooLarge = (): HubError =>
    new HubError(
      'too_large',
      `The body is larger than ${formatBytes(maxBytes)}. Send less, or raise bridge.maxBodyBytes.`,
    );
  if (Number(length) > maxBytes) throw tooLarge();
  if (encoding && encoding !== 'identity') throw new HubError('bad_request', 'Send the body uncompressed.');
  sendContinue();

  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  // Windows PowerShell sends its legacy code page, and does not always declare it.
  const declared = markedEncoding(bytes) ? undefined : /charset="?(?!utf)([\w-]+)/i.exec(type)?.[1];
  const text = (declared && decodeAs(declared, bytes)) ?? decodeText(bytes) ?? '';
  const body = parseJson(text);
  if (isJsonObject(body)) return /\d{16}/.test(text) ? (withLongIntegers(text) ?? body) : body;
  const problem = body === undefined && text.length <= maxExaminedLength ? ` ${describeJsonError(text)}` : '';
  throw new HubError('bad_request', `The body is not a JSON object${problem}.`);
}

/**
 * Parses JSON without rounding 64-bit integers, such as ids. Returns undefined if the text is nested too
 * deeply.
 */
function withLongIntegers(text: string): JsonObject | undefined {
  const { rawJSON } = JSON as JSON & { rawJSON(source: string): unknown };
  try {
    return JSON.parse(text, (_, value: unknown, { source = '' }: { source?: string } = {}) =>
      /^-?\d+$/.test(source) && !Number.isSafeInteger(value) ? rawJSON(source) : value,
    );
  } catch {
    return undefined;
  }
}
