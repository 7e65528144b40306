import { constants, copyFile, mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { HubError } from '#core/errors.ts';
import { makePrivateFolder, type Paths } from '../../../base/paths.ts';
import { runInProcess } from '../../../base/process/job-process.ts';
import { resolveTypedPath } from '../../../base/typed-path.ts';
import type { DownloadProgress } from './download.ts';
import { codeOfModel, languageCode, modelPath } from './installed.ts';

/** Asks the language worker to write a checked model to `draft`, from `file` or else from a download. */
export interface ModelRequest {
  code: string;
  file?: string;
  draft: string;
}

export interface AddOptions {
  signal: AbortSignal;
  onProgress(progress: DownloadProgress): void;
}

/** `given` is a language's code, or a model file whose name gives the code. */
export function languageCodeOf(given: string): string {
  const code = languageCode.test(given) ? given.toLowerCase() : codeOfModel(given);
  if (languageCode.test(code)) return code;
  throw new HubError('usage', 'Give a language code such as deu, or a file named like deu.traineddata.');
}

/** Downloads a language or copies its file. It is installed whole and checked, or not at all. Returns its code. */
export async function addLanguage(
  paths: Paths,
  given: string,
  { signal, onProgress }: AddOptions,
): Promise<string> {
  const code = languageCodeOf(given);
  makePrivateFolder(paths.languages);
  const folder = await mkdtemp(join(paths.languages, '.adding-'));
  const input: ModelRequest = {
    code,
    file: languageCode.test(given) ? undefined : resolveTypedPath(given),
    draft: join(folder, basename(modelPath(paths, code))),
  };
  try {
    await runInProcess(
      'language-worker',
      { name: 'add', input },
      {
        signal,
        onUpdate: onProgress,
        // Without these, Node ignores HTTPS_PROXY and the certificates that an employer has installed.
        env: { NODE_USE_ENV_PROXY: '1', NODE_USE_SYSTEM_CA: '1', ...process.env },
        crashed: { code: 'damaged', message: 'The model cannot be loaded. Get a new copy of it.' },
      },
    );
    await rename(input.draft, modelPath(paths, code));
    return code;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Never over another file. Returns the copy's path. */
export async function copyModel(paths: Paths, code: string, folder: string): Promise<string> {
  const copy = join(folder, basename(modelPath(paths, code)));
  await mkdir(folder, { recursive: true });
  await copyFile(modelPath(paths, code), copy, constants.COPYFILE_EXCL);
  return copy;
}
