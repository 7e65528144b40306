import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { HubError, hasCode } from '#core/errors.ts';
import { decodeUnicode } from '#core/text/encoding.ts';
import { describeJsonError } from '#core/text/json-error.ts';
import { toHubError } from '../failure.ts';
import { replaceFile } from './durable.ts';
import { decodeText } from './text-file.ts';

export type JsonObject = Record<string, unknown>;

const formatVersion = 1;
const maxBytes = 1024 * 1024;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Reads a settings or state file, or returns undefined if it does not exist. An error names the file and the
 * problem.
 */
export function readJsonFile(path: string): JsonObject | undefined {
  const refuse = (problem: string): HubError =>
    new HubError('invalid_setting', `${basename(path)} ${problem}. Correct it, or restore its .bak copy.`);
  let bytes: Buffer;
  try {
    if (statSync(path).size > maxBytes) throw refuse('is larger than 1 MiB');
    bytes = readFileSync(path);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error instanceof HubError
      ? error
      : new HubError('invalid_setting', `${basename(path)}: ${toHubError(error).message}`);
  }
  if (bytes.length === 0) throw refuse('is empty, and needs at least {}');
  let value: unknown;
  const text = decodeText(bytes);
  if (text === undefined) throw refuse('is not valid JSON, nor any text');
  // Invalid bytes are refused, because a name with a lost letter would silently match nothing.
  const invalidAt = decodeUnicode(bytes) === undefined ? text.indexOf('\ufffd') : -1;
  if (invalidAt >= 0)
    throw refuse(`has a byte that is not UTF-8 on line ${text.slice(0, invalidAt).split('\n').length}`);
  try {
    value = JSON.parse(text);
  } catch {
    throw refuse(`is not valid JSON ${describeJsonError(text)}`);
  }
  if (!isJsonObject(value)) throw refuse('must hold a JSON object');
  const { formatVersion: found = formatVersion, $schema: _, ...content } = value;
  if (Number(found) > formatVersion) {
    throw new HubError(
      'newer_format',
      `${basename(path)} was written by a newer SmrtHub. Update SmrtHub to use it.`,
    );
  }
  return content;
}

/** Keeps the previous content as `.bak`. */
export function writeJsonFile(path: string, content: JsonObject): void {
  try {
    replaceFile(`${path}.bak`, readFileSync(path));
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) throw error;
  }
  replaceFile(resolveLink(path), `${JSON.stringify({ formatVersion, ...content }, null, 2)}\n`);
}

/** Resolves the path to write to, so that a settings file that is a symbolic link stays one. */
export function resolveLink(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}
