import { existsSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { SavedFile } from '#core/entries.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { type FileName, freeNames, nameKey } from '#core/saving/names.ts';
import type { FileContent, SavePlan } from '#core/saving/plan.ts';
import { hourMs } from '#core/text/time.ts';
import { sha256 } from '../../base/digest.ts';
import { draftName, publish, temporaryName } from '../../base/fs/drafts.ts';
import { syncFolder } from '../../base/fs/durable.ts';
import { describeFile } from '../../base/fs/file-info.ts';
import { contentsOf } from '../../base/fs/folder-contents.ts';
import type { TrackPath } from '../../store/archive/journal.ts';
import { rethrowAsSpaceError, writeContent } from './copying.ts';

// Temporary files are removed only at this age, because a synced folder may hold another machine's save in
// progress.
const abandonedAfterMs = hourMs;

/**
 * Writes a save's files under temporary names, renames them, and then calls `record`. If any step fails, the
 * files are removed. An existing file is never replaced.
 */
export async function writeIntoSpace<Value>(
  root: string,
  { folders, files }: SavePlan,
  trackPath: TrackPath,
  record: (files: SavedFile[]) => Promise<Value>,
): Promise<Value> {
  const leftovers: string[] = [];
  let unrecorded: string[] = [];
  try {
    const folder = await enterFolders(root, folders).catch(rethrowAsSpaceError);
    const names = await readdir(folder);
    const taken = names.filter(mayClashWith(files));
    const staged = [];
    for (const file of files) {
      const temporary = join(folder, draftName());
      leftovers.push(temporary);
      trackPath(temporary);
      const label = [basename(root), ...folders, freeNames(file, taken).next().value].join('/');
      const contents = 'contents' in file ? file.contents(label) : [{ ...file, name: '' }];
      if ('contents' in file) await mkdir(temporary).catch(rethrowAsSpaceError);
      for (const content of contents) await writeContent(content, join(temporary, content.name), root);
      if ('contents' in file) await syncFolder(temporary);
      staged.push({ file, temporary, contents });
    }
    const saved: SavedFile[] = [];
    for (const { file, temporary, contents } of staged) {
      const path = await publish(temporary, folder, freeNames(file, taken), trackPath).catch(
        rethrowAsSpaceError,
      );
      unrecorded.push(path);
      taken.push(basename(path));
      for (const content of contents) saved.push(await describe(join(path, content.name), content));
    }
    leftovers.push(...names.filter(isAbandoned).map((name) => join(folder, name)));
    await syncFolder(folder);
    const value = await record(saved);
    unrecorded = [];
    return value;
  } catch (error) {
    throw hasCode(error, 'ENOENT', 'ENOTDIR') && !existsSync(root) ? missingFolderError(error) : error;
  } finally {
    await Promise.allSettled(
      [...leftovers, ...unrecorded].map((path) => rm(path, { recursive: true, force: true })),
    );
  }
}

function missingFolderError(cause: unknown): HubError {
  return new HubError(
    'space_unavailable',
    'The folder for the save is missing. Mount its disk, or switch with "smrthub space use".',
    { cause },
  );
}

/**
 * A quick filter for large folders: an ASCII name can clash only if it starts with the same letter as a new
 * one.
 */
function mayClashWith(files: FileName[]): (name: string) => boolean {
  const initials = new Set(files.map(({ stem }) => nameKey(stem).normalize('NFD')[0]));
  return (name) => name.charCodeAt(0) > 0x7f || initials.has(name.charAt(0).toLowerCase());
}

function isAbandoned(name: string): boolean {
  return name.startsWith('.') && Date.now() - Number(temporaryName.exec(name)?.[1]) > abandonedAfterMs;
}

async function describe(path: string, content: FileContent): Promise<SavedFile> {
  if (!('bytes' in content)) {
    const file = await describeFile(path);
    return file.sha256 ? file : { path, contents: await contentsOf(path) };
  }
  return {
    path,
    bytes: content.bytes.length,
    sha256: sha256(content.bytes),
  };
}

/**
 * Creates the nested folders. It reuses a folder whose name differs only by case, and picks another name if a
 * file has it.
 */
async function enterFolders(root: string, names: string[]): Promise<string> {
  let folder = root;
  for (const name of names) {
    const mayClash = mayClashWith([{ stem: name, extension: '' }]);
    const children = (await readdir(folder, { withFileTypes: true })).filter((child) => mayClash(child.name));
    const files = children.filter((child) => child.isFile()).map((child) => child.name);
    const free = freeNames({ stem: name, extension: '' }, files).next().value;
    const existing = children.find((child) => nameKey(child.name) === nameKey(free))?.name;
    if (!existing) {
      await mkdir(join(folder, free)).catch((error: unknown) =>
        hasCode(error, 'EEXIST') ? undefined : Promise.reject(error),
      );
      await syncFolder(folder);
    }
    folder = join(folder, existing ?? free);
  }
  return folder;
}
