import { baseName } from '#core/clips/clip.ts';
import { hostOf, type Source } from '#core/clips/source.ts';
import { anyTypeNames } from '#core/clips/type-names.ts';
import { findFileType } from '#core/detection/types.ts';
import type { SavedFile } from '#core/entries.ts';
import { fold } from '#core/search/fold.ts';
import { labelToken } from '#core/search/ngrams.ts';
import { type ContentRow, type EntryRow, filesOf, presentFilesOf, type StoredEntry, tagsOf } from './rows.ts';

// What an entry is found by: its folded text, its labels, and its apps and sites.

export function foldedOf(
  row: EntryRow,
  { text, recognisedText }: Pick<ContentRow, 'text' | 'recognisedText'>,
): string {
  const names = presentFilesOf(row).map(({ path }) => baseName(path));
  const about = [
    row.title,
    ...sourcesOf(JSON.parse(row.source), filesOf(row)).flatMap(sourceWords),
    ...names,
    ...tagsOf(row),
  ];
  return fold([text, recognisedText ?? '', ...new Set(about)].join(' '));
}

export function labelsOf({
  kind,
  type,
  fileType,
  text,
  html,
  hasHtml,
  space,
  source,
  files,
  tags,
  name,
}: Pick<StoredEntry, 'kind' | 'type' | 'fileType' | 'text' | 'html' | 'space' | 'tags' | 'name'> & {
  source: Source;
  files: SavedFile[];
  hasHtml?: boolean;
}): string[] {
  const types = [kind, ...anyTypeNames({ type, fileType, source, files })].map(fold);
  const detected = findFileType(fileType ?? '');
  if (detected && detected.extension !== '.txt') types.push(detected.extension.slice(1));
  if (html || hasHtml) types.push('html');
  if (name !== null) types.push('snippet');
  if (text.length < 4096 && /^\s*https?:\/\/\S+\s*$/.test(text)) types.push('link');
  const labels = [...new Set(types)].filter(Boolean).map((each) => labelToken('type', each));
  labels.push(...tagsOf({ tags }).map((tag) => labelToken('tag', fold(tag))));
  return space ? [...labels, labelToken('space', fold(space))] : labels;
}

function sourcesOf(first: Source, files: SavedFile[]): Source[] {
  return [first, ...files.flatMap(({ again = [] }) => again.map(({ source }) => source))];
}

/** Content that was saved from several places is found by each of them. */
export function sourceColumns(first: Source, files: SavedFile[]): Pick<EntryRow, 'app' | 'site'> {
  const joined = (name: (source: Source) => string): string =>
    [...new Set(sourcesOf(first, files).map(name))].join(' ').trim();
  return { app: joined(({ app }) => fold(app)), site: joined(({ path }) => hostOf(path)) };
}

function sourceWords(source: Source): string[] {
  if (source.type === 'unknown' && source.name === 'Unknown') return [];
  const words = [source.name, source.path, source.app === 'unknown' ? '' : source.app];
  try {
    // People search for an address as the browser shows it.
    return [...words, decodeURI(source.path)];
  } catch {
    return words;
  }
}
