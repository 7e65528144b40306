import { chmodSync, existsSync } from 'node:fs';
import { HubError } from '#core/errors.ts';
import { sha256 } from '../../base/digest.ts';
import { replaceFile } from '../../base/fs/durable.ts';
import type { Paths } from '../../base/paths.ts';
import { cachedRuntime, runtimeFileName } from './runtime.ts';

const timeoutMs = 60_000;
const maxBytes = 100 * 1024 * 1024;

export function wasDownloadTried(paths: Paths): boolean {
  return existsSync(`${cachedRuntime(paths)}.tried`);
}

/** Downloads a Neutralino release and extracts this platform's executable. The URL may end in `#sha256=…`. */
export async function downloadRuntime(url: string, paths: Paths): Promise<void> {
  const target = cachedRuntime(paths);
  const failed = (cause: string): HubError =>
    new HubError('io_failed', `The Neutralino runtime could not be downloaded: ${cause}.`);
  replaceFile(`${target}.tried`, '');
  const chunks: Uint8Array[] = [];
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(timeoutMs) });
    if (!response.ok || !response.body) throw failed(`the server answered ${response.status}`);
    let size = 0;
    for await (const chunk of response.body) {
      size += chunk.length;
      if (size > maxBytes) throw failed('the archive is larger than 100 MiB');
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof HubError ? error : failed('the server cannot be reached');
  }
  const archive = Buffer.concat(chunks);
  const checksum = /^#sha256=(.*)/.exec(new URL(url).hash)?.[1]?.toLowerCase();
  if (checksum !== undefined && checksum !== sha256(archive))
    throw failed(
      `the archive does not have the checksum that window.runtimeUrl gives, but ${sha256(archive)}. ` +
        'The default checksum has never been compared with the published release, so it may be what is wrong. ' +
        "If Neutralino's release page shows this one, put it after #sha256= in window.runtimeUrl, and run " +
        '"smrthub doctor --download-runtime". Or set NEUTRALINO_BIN to a runtime that you trust',
    );
  const { unzipSync } = await import('fflate');
  let executable: Uint8Array | undefined;
  try {
    const filter = (file: { name: string; originalSize: number }): boolean =>
      file.name === runtimeFileName && file.originalSize <= maxBytes;
    executable = unzipSync(archive, { filter })[runtimeFileName];
  } catch {
    throw failed('what came is not a ZIP archive');
  }
  if (!executable) throw failed(`the archive has no ${runtimeFileName}`);
  replaceFile(target, executable);
  chmodSync(target, 0o700);
}
