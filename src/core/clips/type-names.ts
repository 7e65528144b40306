import { type FileType, findFileType } from '../detection/types.ts';
import type { SavedFile } from '../entries.ts';
import { extensionOf } from './clip.ts';
import type { Source } from './source.ts';

// The names by which holds, policies and search know an entry's type, such as "table", "python" or "jpg".

export interface Typed {
  type: string;
  fileType: string | null;
  source: Source;
  files: SavedFile[];
}

const aliases = new Map([
  ['pictures', 'picture'],
  ['image', 'picture'],
  ['images', 'picture'],
  ['tables', 'table'],
  ['file', 'files'],
  ['url', 'link'],
  ['snippets', 'snippet'],
]);
/** Extensions that mean the same. The first of each row is the canonical one. */
const synonyms = [
  ['jpg', 'jpeg', 'jpe', 'jfif'],
  ['tif', 'tiff'],
  ['heic', 'heif'],
  ['html', 'htm'],
  ['yaml', 'yml'],
  ['md', 'markdown'],
  ['mpg', 'mpeg'],
  ['tar.gz', 'tgz'],
];
const tableExtension = /^(?:[ct]sv|xlsx?|ods)$/;
const pictureExtension = /^(?:png|jpg|gif|webp|avif|bmp|tif|heic|svg)$/;

/** Every spelling of a type's name, the canonical one first. */
export function spellingsOf(given: string): string[] {
  const name = given.normalize('NFC').toLowerCase().replace(/^\./, '');
  return synonyms.find((row) => row.includes(name)) ?? [aliases.get(name) ?? name];
}

export function canonicalType(name: string): string {
  return spellingsOf(name)[0] ?? name;
}

/** The names that fit any part of an entry. Holds and search use these, so that they miss nothing. */
export function anyTypeNames(entry: Typed): Set<string> {
  return new Set([...ownNames(entry), ...entry.files.flatMap((file) => fileNames(file, entry))]);
}

/** The names that fit the whole entry. Policies use these, so that they remove no more than was meant. */
export function wholeTypeNames(entry: Typed): Set<string> {
  const [first = [], ...others] = entry.files.map((file) => fileNames(file, entry));
  const common = first.filter((name) => others.every((names) => names.includes(name)));
  const names = new Set([...ownNames(entry), ...common]);
  const isProse =
    (findFileType(entry.fileType ?? '')?.group ?? 'text') === 'text' &&
    !['code', 'data', 'log', 'table'].some((name) => anyTypeNames(entry).has(name));
  if (!isProse) names.delete('text');
  return names;
}

function ownNames({ type, fileType, source, files }: Typed): string[] {
  const isPictureFile =
    type === 'picture' &&
    files.some(({ copied, foreign, received }) => copied || (foreign && !received) || source.type === 'file');
  return [type, ...namesOf(findFileType(fileType ?? '')), ...(isPictureFile ? ['files'] : [])];
}

function fileNames({ path }: SavedFile, { type }: Typed): string[] {
  const extension = canonicalType(extensionOf(path));
  const known = findFileType(extension);
  return [
    extension,
    // A `.txt` file may hold anything.
    ...(known?.group === 'text' ? [] : namesOf(known)),
    tableExtension.test(extension) ? 'table' : '',
    // The pictures in a saved page do not make the page a picture.
    type === 'files' && pictureExtension.test(extension) ? 'picture' : '',
  ].filter(Boolean);
}

function namesOf(type: FileType | undefined): string[] {
  if (!type) return [];
  const names = [type.typeId, type.group, type.label].map(canonicalType);
  return tableExtension.test(type.extension.slice(1)) ? [...names, 'table'] : names;
}
