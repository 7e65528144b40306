import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import { renameWithRetrySync, replaceFile } from '../fs/durable.ts';
import { makePrivateFolder } from '../paths.ts';
import { type Key, type Keys, subkey, unwrap, wrap } from './key.ts';
import { type ByteSource, decrypt, decryptedSize, encrypt, sourceOf } from './stream.ts';

export interface OpenFile extends ByteSource {
  close(): void;
}

/**
 * Files that hold a user's content, and so are encrypted while encryption is on. A file's name on disk tells which
 * it is, and either kind can be read, so a folder works at any point of a switch.
 */
export interface ContentFolder {
  names(): string[];
  /** The size of the content. */
  sizeOf(name: string): number | undefined;
  /** Throws if the file is missing. */
  open(name: string): OpenFile;
  /** Returns undefined if the file is missing, and throws if it is encrypted and damaged. */
  read(name: string): Buffer | undefined;
  /** With `isDurable`, a crash leaves the old content or the new. */
  write(name: string, bytes: Uint8Array, options?: { isDurable: boolean }): void;
  /** Writes a file in the background. It gets its name at `commit`, after which `discard` does nothing. */
  stage(parts: Uint8Array[]): Promise<{ commit(name: string): void; discard(): void }>;
  remove(name: string): void;
  /** Deletes the unfinished files that a crash left. */
  removeDrafts(): void;
  /** Where a file is now. */
  pathOf(name: string): string;
  /** The files that are not encrypted, or with `encrypts` false, those that are. */
  unconverted(encrypts: boolean): string[];
  /** Gives a file the form that new files get. */
  convert(name: string): Promise<void>;
}

interface Options {
  /** For names that would confirm a guess at the content, as its hash does. */
  hidesNames?: boolean;
  /** For a folder that has other files too. */
  includes?(name: string): boolean;
}

const suffix = '.enc';
const draftPrefix = '.draft-';
const chunkBytes = 1 << 20;

export function contentFolder(
  folder: string,
  keys: Keys,
  { hidesNames = false, includes = () => true }: Options = {},
): ContentFolder {
  const listing = (): string[] =>
    (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [])
      .filter((entry) => entry.isFile())
      .map(({ name }) => name);
  const drafts = new Set<string>();

  function remove(path: string): void {
    drafts.delete(path);
    rmSync(path, { force: true });
  }

  function pathOf(name: string, key: Key | undefined): string {
    if (!key) return join(folder, name);
    const shown = hidesNames ? wrap(subkey(key, 'names'), Buffer.from(name)).toString('hex') : name;
    return join(folder, shown + suffix);
  }

  function nameOf(file: string): string | undefined {
    if (!file.endsWith(suffix)) return file.startsWith(draftPrefix) ? undefined : file;
    const shown = file.slice(0, -suffix.length);
    if (!keys.read) return undefined;
    return hidesNames ? unwrap(subkey(keys.read, 'names'), Buffer.from(shown, 'hex'))?.toString() : shown;
  }

  function namesOf(files: string[]): string[] {
    return [...new Set(files.flatMap((file) => nameOf(file) ?? []))].filter(includes);
  }

  /** The key of the kind of file that is no longer written. */
  const formerKey = (): Key | undefined => (keys.write ? undefined : keys.read);

  function find(name: string): { path: string; key: Key | undefined; size: number } | undefined {
    for (const key of new Set([keys.write, formerKey()])) {
      const path = pathOf(name, key);
      const size = statSync(path, { throwIfNoEntry: false })?.size;
      if (size !== undefined) return { path, key, size: key ? decryptedSize(size) : size };
    }
    return undefined;
  }

  function removeFormer(name: string): void {
    if (keys.read) remove(pathOf(name, formerKey()));
  }

  async function writeDraft(chunks: Iterable<Uint8Array>): Promise<string> {
    const draft = join(folder, draftPrefix + randomUUID());
    makePrivateFolder(folder);
    drafts.add(draft);
    try {
      await writeFile(draft, chunks, { mode: 0o600, flush: true });
      return draft;
    } catch (error) {
      remove(draft);
      throw error;
    }
  }

  const files: ContentFolder = {
    names: () => namesOf(listing()),
    sizeOf: (name) => find(name)?.size,
    open(name) {
      const found = find(name);
      if (!found) throw new HubError('not_found', 'A file of the history is missing.');
      return openFile(found.path, found.key);
    },
    read(name) {
      const found = find(name);
      const file = found && openFile(found.path, found.key);
      try {
        return file?.read(0, file.size);
      } finally {
        file?.close();
      }
    },
    write(name, bytes, options) {
      const path = pathOf(name, keys.write);
      const stored = keys.write ? Buffer.concat([...encrypt(keys.write, sourceOf(bytes))]) : bytes;
      makePrivateFolder(folder);
      if (options?.isDurable) replaceFile(path, stored);
      else writeOrRemove(path, stored);
      removeFormer(name);
    },
    async stage(parts) {
      const key = keys.write;
      const draft = await writeDraft(key ? encrypt(key, sourceOf(Buffer.concat(parts))) : parts);
      return {
        commit(name) {
          if (key !== keys.write) return files.write(name, Buffer.concat(parts), { isDurable: true });
          renameWithRetrySync(draft, pathOf(name, key));
          removeFormer(name);
        },
        discard: () => remove(draft),
      };
    },
    remove(name) {
      remove(pathOf(name, keys.write));
      removeFormer(name);
    },
    removeDrafts() {
      for (const path of listing()
        .filter((file) => file.startsWith(draftPrefix))
        .map((file) => join(folder, file)))
        if (!drafts.has(path)) remove(path);
    },
    pathOf: (name) => find(name)?.path ?? pathOf(name, keys.write),
    unconverted: (encrypts) => namesOf(listing().filter((file) => file.endsWith(suffix) !== encrypts)),
    async convert(name) {
      const [former, key] = [pathOf(name, formerKey()), keys.write];
      if (!existsSync(former)) return;
      const file = openFile(former, formerKey());
      const draft = await writeDraft(key ? encrypt(key, file) : chunksOf(file)).finally(file.close);
      // Meanwhile it may have been forgotten, or written anew.
      if (existsSync(former)) renameWithRetrySync(draft, pathOf(name, key));
      remove(former);
      remove(draft);
    },
  };
  return files;
}

function openFile(path: string, key: Key | undefined): OpenFile {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const stored: ByteSource = {
      size,
      read(position, length) {
        const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
        return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, position));
      },
    };
    return { ...(key ? decrypt(key, stored) : stored), close: () => closeSync(file) };
  } catch (error) {
    closeSync(file);
    throw error;
  }
}

function* chunksOf(source: ByteSource): Generator<Buffer> {
  for (let position = 0; position < source.size; position += chunkBytes)
    yield source.read(position, chunkBytes);
}

function writeOrRemove(path: string, bytes: Uint8Array): void {
  try {
    writeFileSync(path, bytes, { mode: 0o600 });
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  }
}
