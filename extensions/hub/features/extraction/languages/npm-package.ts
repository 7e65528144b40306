import { execFile } from 'node:child_process';
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { HubError, hasCode } from '#core/errors.ts';
import { makePrivateFolder } from '../../../base/paths.ts';

const packOptions = ['--ignore-scripts', '--cache=cache', '--fetch-retries=0', '--no-update-notifier'];

/**
 * A package's tarball. npm itself fetches it, so the user's registry, proxy, certificates and login all apply, and
 * it checks the tarball against the integrity that the registry publishes. Nothing in the package is run.
 */
export async function downloadPackage(name: string, cache: string, signal: AbortSignal): Promise<Buffer> {
  makePrivateFolder(cache);
  const folder = await mkdtemp(join(cache, 'package-'));
  try {
    await promisify(execFile)(
      'npm',
      ['pack', name, '--pack-destination=.', '--loglevel=error', ...packOptions],
      {
        cwd: folder,
        signal,
        // There npm is a batch file.
        shell: process.platform === 'win32',
      },
    ).catch((cause: unknown) => Promise.reject(signal.aborted ? signal.reason : npmFailure(cause)));
    const tarball = (await readdir(folder)).find((file) => file.endsWith('.tgz'));
    if (!tarball) throw npmFailure(undefined);
    return await readFile(join(folder, tarball));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function npmFailure(cause: unknown): HubError {
  if (hasCode(cause, 'ENOENT'))
    return new HubError('not_found', 'npm was not found. Install it, or add a .traineddata file.');
  const code = /\bcode (\w+)/.exec(String(Object(cause).stderr))?.[1] ?? 'no code';
  if (code === 'E404')
    return new HubError('not_found', 'There is no such language. Codes look like deu, fra or chi_sim.');
  if (code === 'EINTEGRITY')
    return new HubError('damaged', 'The download failed its integrity check, and was not kept. Try again.');
  return new HubError(
    'io_failed',
    `npm could not download the language (${code}). Check the network and npm's registry, or add a .traineddata file.`,
    { cause },
  );
}
