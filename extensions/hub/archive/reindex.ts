import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join, relative, sep } from 'node:path';
import { extensionOf } from '#core/clips/clip.ts';
import { unknownSource } from '#core/clips/source.ts';
import type { Space } from '#core/protocol/state.ts';
import { describeFile, readForIndex } from '../saving/file-facts.ts';
import type { Archive } from './archive.ts';
import { entriesWithIdentity, insertEntry } from './entries.ts';
import { filesOf, identityOf } from './rows.ts';

/** Gives each file of the spaces an entry again. Only its folder is left to say where it came from. */
export async function reindexSpaces(
  { database, changed }: Archive,
  spaces: Space[],
  maxBytes: number,
): Promise<number> {
  let count = 0;
  for (const space of spaces) {
    for await (const path of filesUnder(space.root)) {
      const facts = await Promise.all([describeFile(path), readForIndex(path, maxBytes), stat(path)]).catch(
        () => undefined,
      );
      if (!facts) continue;
      const [file, { text, pictureType }, { mtimeMs }] = facts;
      const identity = text ? identityOf({ type: 'text', text }) : `file:${file.sha256}`;
      // An interrupted run starts again from the top.
      if (entriesWithIdentity(database, identity).some((row) => filesOf(row)[0]?.path === path)) continue;
      const [folder, below] = relative(space.root, path).split(sep);
      const name = basename(path);
      database.transaction('quick', () =>
        insertEntry(database, {
          kind: 'saved',
          type: pictureType ? 'picture' : text ? 'text' : 'files',
          at: Math.round(mtimeMs),
          identity,
          title: name.slice(0, name.length - extensionOf(name).length),
          source: folder && below ? { ...unknownSource, name: folder } : unknownSource,
          text,
          pictureType,
          files: [file],
          space: space.name,
        }),
      );
      count++;
    }
  }
  database.setFlag('reindex', false);
  changed.emit();
  return count;
}

async function* filesUnder(folder: string): AsyncGenerator<string> {
  const children: Dirent[] = await readdir(folder, { withFileTypes: true }).catch(() => []);
  for (const child of children.filter(({ name }) => !name.startsWith('.'))) {
    if (child.isDirectory()) yield* filesUnder(join(folder, child.name));
    else if (child.isFile()) yield join(folder, child.name);
  }
}
