import { readFileSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import { formatBytes } from '#core/text/measures.ts';
import { decodeText } from '../../base/fs/text-file.ts';
import type { Terminal } from '../terminal.ts';
import { resolveInput } from './inputs.ts';

const maxBytes = 1024 * 1024;

/** Returns a text given as an argument, or for `-` the text on standard input. */
export async function textArgument(terminal: Terminal, given: string): Promise<string> {
  if (given !== '-') return given;
  const bytes = readFileSync((await resolveInput(terminal, given, maxBytes)).path);
  if (bytes.length > maxBytes)
    throw new HubError(
      'too_large',
      `The input is larger than ${formatBytes(maxBytes)}. Give a shorter text.`,
    );
  const text = decodeText(bytes);
  if (text === undefined) throw new HubError('invalid_input', 'The input is not text.');
  return text;
}
