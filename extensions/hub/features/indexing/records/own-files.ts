import { constants } from 'node:fs';
import { lstat, mkdir, open, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { HubError, hasCode } from '#core/errors.ts';
import { recordsFolderName } from '#core/spaces/records.ts';
import { renameWithRetry, syncFolder } from '../../../base/fs/durable.ts';
import { recordsFolder } from '../../../store/spaces/record-files.ts';

// The only code that writes in a space's records folder. Others can write there too, so no link is followed.

/** With `durable`, the lines survive a power cut. Lines about saves need not, since lost ones are written again. */
export async function appendLines(
  root: string,
  name: string,
  lines: string[],
  durable = false,
): Promise<void> {
  const { O_APPEND, O_CREAT, O_WRONLY, O_NOFOLLOW = 0 } = constants;
  const path = join(await enterRecordsFolder(root), name);
  // An empty file would tell other machines to wait, so a new one appears whole.
  if (!(await lstat(path).catch(() => undefined))?.isFile()) return replaceLines(root, name, lines);
  const file = await open(path, O_APPEND | O_CREAT | O_WRONLY | O_NOFOLLOW);
  try {
    await file.appendFile(textOf(lines));
    if (durable) await file.datasync();
  } finally {
    await file.close();
  }
}

/** A file with no lines is deleted. */
export async function replaceLines(root: string, name: string, lines: string[]): Promise<void> {
  const folder = await enterRecordsFolder(root);
  // Each writer has one draft name, so a draft that a crash left is replaced by the next.
  const draft = join(folder, `.smrthub-0-${/[\da-f]{16}/.exec(name)?.[0]}.tmp`);
  await rm(draft, { force: true });
  if (lines.length === 0) await rm(join(folder, name), { force: true });
  else
    try {
      await writeFile(draft, textOf(lines), { flag: 'wx', flush: true });
      await renameWithRetry(draft, join(folder, name));
    } finally {
      await rm(draft, { force: true });
    }
  await syncFolder(folder);
}

function textOf(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** It never makes the space's own folder, which would be on the wrong disk. */
async function enterRecordsFolder(root: string): Promise<string> {
  const folder = recordsFolder(root);
  try {
    await mkdir(folder);
    if (process.platform === 'win32') hideOnWindows(folder);
  } catch (error) {
    if (!hasCode(error, 'EEXIST')) throw error;
  }
  if ((await lstat(folder)).isDirectory()) return folder;
  throw new HubError(
    'io_failed',
    `${recordsFolderName} is a link or a file, and must be a folder. Remove it.`,
  );
}

/** Windows does not hide a name for its dot. */
function hideOnWindows(folder: string): void {
  const hidden = 0x2;
  const koffi: typeof import('koffi').default = createRequire(import.meta.url)('koffi');
  koffi.load('kernel32.dll').func('int SetFileAttributesW(str16 path, uint32 attributes)')(folder, hidden);
}
