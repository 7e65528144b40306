import { findFileType, type TypeId } from './types.ts';

export interface Hints {
  /** A window's title or a URL, which may hold a file name. */
  title?: string;
  /** The language id that VS Code puts on the clipboard. */
  editorLanguage?: string;
}

const maxTitleLength = 500;
// An editor's language is nearly certain, except for markup and PHP, which may embed another language.
const [editorWeight, embeddingWeight] = [1e9, 200];
const titleWeight = 25;

// The extension in a page's URL says how it is served, not what was copied from it.
const servedPage = /\.(?:x?html?|php)$/i;
const productName =
  /^(?:node|vue|next|nuxt|react|three|d3|express|chart|angular|ember|nest|solid|alpine)\.js$/i;

/** Returns the types that the hints suggest, each with a multiplier for its probability. */
export function hintWeights({ title, editorLanguage }: Hints): Map<TypeId, number> {
  const edited = editorLanguage ? findFileType(editorLanguage) : undefined;
  if (edited)
    return new Map([
      [
        edited.typeId as TypeId,
        edited.group === 'markup' || edited.extension === '.php' ? embeddingWeight : editorWeight,
      ],
    ]);
  const [named] = fileNames(title?.slice(0, maxTitleLength) ?? '').flatMap(typesOf);
  return new Map(named ? [[named, titleWeight]] : []);
}

function fileNames(title: string): string[] {
  return title.split(/[\s()[\],"'*•●]+/).flatMap((word) => {
    const address = /^https?:\/\/[^/?#]*([^?#]*)/i.exec(word)?.[1];
    const name =
      (address ?? word)
        .split(/[\\/]/)
        .at(-1)
        ?.replace(/:[\d:]*$/, '') ?? '';
    return productName.test(name) || (address !== undefined && servedPage.test(name)) ? [] : [name];
  });
}

function typesOf(name: string): TypeId[] {
  if (/^(?:Docker|Container)file\b/.test(name)) return ['code.dockerfile'];
  const extension = /.\.(\w+)$/.exec(name)?.[1];
  const type = extension === undefined ? undefined : findFileType(extension);
  return type ? [type.typeId as TypeId] : [];
}
