import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { HubError } from '#core/errors.ts';
import { markedEncoding } from '#core/text/encoding.ts';
import { isPdf } from '../../../base/fs/file-info.ts';
import { decodeText } from '../../../base/fs/text-file.ts';
import { detectType } from '../../../features/capture/detect.ts';
import type { Terminal } from '../../terminal.ts';
import { resolveInput } from '../inputs.ts';

/** Detection never looks at more of a text than this. */
const openingBytes = 1024 * 1024;

export function addDetectCommand(program: Command, terminal: Terminal): void {
  program
    .command('detect')
    .description('tell the type of files, or of standard input (-), from their content')
    .argument('<files...>')
    .action(async (files: string[]) => {
      const buffer = Buffer.allocUnsafe(openingBytes);
      // Standard input can be read only once, however often it is named.
      const paths = new Map<string, string>();
      await terminal.forEachInput(files, async (file) => {
        const path = paths.get(file) ?? (await resolveInput(terminal, file, openingBytes)).path;
        paths.set(file, path);
        const found = detectType(textOf(readOpening(path, buffer)));
        const summary = `${found.typeId} (${found.extension}), confidence ${found.confidence.toFixed(2)}`;
        await terminal.result({ file, ...found }, `${file}: ${summary}`);
      });
    });
}

function readOpening(path: string, buffer: Buffer): Buffer {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new HubError('invalid_input', 'That is a folder. Give a file.');
  // A named pipe with no writer would hang.
  if (!stats.isFile())
    throw new HubError(
      'invalid_input',
      'That is not an ordinary file. Give a file, or pipe the text to "-".',
    );
  const descriptor = openSync(path, 'r');
  try {
    return buffer.subarray(0, readSync(descriptor, buffer));
  } finally {
    closeSync(descriptor);
  }
}

function textOf(bytes: Buffer): string {
  let end = bytes.length;
  // Half a character at the cut would make UTF-8 look like a code page.
  if (end === openingBytes && !markedEncoding(bytes))
    do end--;
    while (end > openingBytes - 4 && ((bytes[end] ?? 0) & 0xc0) === 0x80);
  const text = isPdf(bytes) ? undefined : decodeText(bytes.subarray(0, end));
  if (text === undefined)
    throw new HubError(
      'unsupported',
      'That is not text. For a picture or a document, run "smrthub extract".',
    );
  return text;
}
