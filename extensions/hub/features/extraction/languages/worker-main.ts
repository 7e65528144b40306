// The language worker downloads, unpacks and checks a model, which takes memory that the hub would keep.
import { readFile, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { HubError, hasCode } from '#core/errors.ts';
import { serveJob } from '../../../base/process/job-server.ts';
import { needsTesseract } from '../ocr/model-file.ts';
import type { ModelRequest } from './add.ts';
import { type DownloadProgress, downloadPackage } from './download.ts';

const maxUnpackedBytes = 256 * 1024 * 1024;
const blockBytes = 512;

serveJob(async (_, { code, file, draft }: ModelRequest, report: (progress: DownloadProgress) => void) => {
  // The registry is the user's own, never that of a project in whose folder the command was run.
  process.chdir(dirname(draft));
  const model = unpacked(file ? await readModelFile(file) : await downloadModel(code, report));
  const isForTesseract = needsTesseract(model);
  await writeFile(draft, model, { flush: true });
  if (isForTesseract) await (await import('../ocr/tesseract.ts')).createTesseract([draft]).warm();
});

async function readModelFile(path: string): Promise<Buffer> {
  const stats = await stat(path);
  if (stats.isFile() && stats.size <= maxUnpackedBytes) return readFile(path);
  throw new HubError('invalid_input', 'That is not a model. Give a .traineddata file of at most 256 MiB.');
}

async function downloadModel(code: string, report: (progress: DownloadProgress) => void): Promise<Buffer> {
  const tar = unpacked(await downloadPackage(code, report));
  // The first has only the LSTM network. A few languages have only the second.
  const model =
    tarMember(tar, `/4.0.0_best_int/${code}.traineddata.gz`) ??
    tarMember(tar, `/4.0.0/${code}.traineddata.gz`);
  if (model) return model;
  throw new HubError('unsupported', "That language's package has no model. Add a .traineddata file.");
}

function unpacked(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: maxUnpackedBytes });
  } catch (cause) {
    if (hasCode(cause, 'ERR_BUFFER_TOO_LARGE'))
      throw new HubError(
        'too_large',
        'That unpacks to more than 256 MiB, which no model does. Check the file.',
      );
    throw new HubError('damaged', 'The model cannot be unpacked. Get a new copy of it.', { cause });
  }
}

/** Each member is a header, with the name at 0 and the size in octal at 124, and then its padded content. */
function tarMember(tar: Buffer, nameEnd: string): Buffer | undefined {
  for (let at = 0; at + blockBytes <= tar.length; ) {
    const [name = ''] = tar.toString('utf8', at, at + 100).split('\0');
    const size = Math.abs(Number.parseInt(tar.toString('latin1', at + 124, at + 136), 8)) || 0;
    at += blockBytes;
    if (name.endsWith(nameEnd)) return tar.subarray(at, at + size);
    at += Math.ceil(size / blockBytes) * blockBytes;
  }
  return undefined;
}
