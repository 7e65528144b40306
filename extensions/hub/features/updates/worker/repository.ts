// The update server is a repository of The Update Framework (TUF): static files, listed in signed metadata.
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { type Fetcher, type TargetFile, Updater } from 'tuf-js';
import { DownloadHTTPError } from 'tuf-js/dist/error.js';
import { HubError } from '#core/errors.ts';
import type { Progress } from '#core/protocol/envelope.ts';
import { parseJson } from '#core/text/json.ts';
import { type Release, releaseSchema } from '#core/updates/release.ts';
import { readRecord, writeRecord } from '../../../base/fs/records.ts';
import { packageRoot } from '../../../base/installation.ts';
import type { UpdateSource } from '../source.ts';
import { updatePath } from '../versions.ts';
import { download, StatusError } from './download.ts';

export interface SignedRelease extends Release {
  bytes: number;
  /** Downloads the archive, and fails unless it is the signed one. */
  downloadTo(path: string, report: (progress: Progress) => void): Promise<void>;
}

// tuf-js wraps its errors in others, and keeps only their messages.
const refusals: [RegExp, string][] = [
  [/expired/, "the server's metadata has expired, or this computer's clock is wrong"],
  [/signed by/, 'its metadata is not signed with the key of this build'],
  [/is less than current/, "the server's metadata is older than what it has served before"],
];

export function refused(reason: string, cause?: unknown): HubError {
  return new HubError('damaged', `The update was refused: ${reason}.`, { cause });
}

export async function findRelease({ root, url, platform }: UpdateSource): Promise<SignedRelease> {
  const updater = await refresh(updatePath(root, 'metadata'), url);
  const addressOf = ({ path }: TargetFile): string => `${url.replace(/\/$/, '')}/${path}`;
  async function target(name: string): Promise<TargetFile> {
    const found = await updater.getTargetInfo(name);
    if (found) return found;
    throw new HubError('not_found', `The update server has no build for ${platform}.`);
  }
  const verify = (file: TargetFile, content: Readable): Promise<void> =>
    file.verify(content).catch((cause: unknown) => {
      throw refused('a download is not the file that was signed', cause);
    });

  const description = await target(`${platform}.json`);
  const text = await buffer(download(addressOf(description), description.length));
  await verify(description, Readable.from([text]));
  const { data: release } = releaseSchema.safeParse(parseJson(text.toString()));
  if (!release) throw refused('this version cannot read its description');
  const archive = await target(release.archive);
  return {
    ...release,
    bytes: archive.length,
    async downloadTo(path, report) {
      await writeFile(path, counted(download(addressOf(archive), archive.length), archive.length, report));
      await verify(archive, createReadStream(path));
    },
  };
}

async function* counted(
  chunks: AsyncIterable<Uint8Array>,
  total: number,
  report: (progress: Progress) => void,
): AsyncGenerator<Uint8Array> {
  const percentOf = (bytes: number): number => Math.floor((bytes / total) * 100);
  let done = 0;
  for await (const chunk of chunks) {
    if (percentOf(done + chunk.length) > percentOf(done)) report({ done: done + chunk.length, total });
    done += chunk.length;
    yield chunk;
  }
}

async function refresh(metadataDir: string, metadataBaseUrl: string): Promise<Updater> {
  seedRoot(join(metadataDir, 'root.json'));
  let lastFailure: unknown;
  // The default fetcher gives any download 100 seconds in all, and leaves its files in /tmp when it is killed.
  const fetcher: Pick<Fetcher, 'downloadBytes'> = {
    downloadBytes(url, maxLength) {
      lastFailure = undefined;
      return buffer(download(url, maxLength)).catch((error: unknown) => {
        lastFailure = error;
        // This is how tuf-js learns that there is no newer root.
        throw error instanceof StatusError ? new DownloadHTTPError(error.message, error.status) : error;
      });
    },
  };
  try {
    const updater = new Updater({ metadataDir, metadataBaseUrl, fetcher: fetcher as Fetcher });
    await updater.refresh();
    return updater;
  } catch (cause) {
    const message = String(cause);
    const reason = refusals.find(([pattern]) => pattern.test(message))?.[1];
    if (reason) throw refused(reason, cause);
    const code = /\b(?:ENOSPC|EDQUOT|EACCES|EROFS)\b/.exec(message)?.[0];
    if (code) throw Object.assign(new Error(message), { code });
    throw lastFailure ?? refused("the server's metadata is damaged, or does not match its signature", cause);
  }
}

/** Trust starts from the build's own key, unless a later one has been accepted since. */
function seedRoot(path: string): void {
  type Root = { signed?: { version?: number } };
  const built = readRecord<Root>(join(packageRoot, 'update-root.json')) ?? {};
  const isLater = Number(readRecord<Root>(path)?.signed?.version) > Number(built.signed?.version);
  if (!isLater) writeRecord(path, built);
}
