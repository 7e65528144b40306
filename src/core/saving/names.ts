import { extensionOf } from '../clips/clip.ts';

// Most file systems allow 255 bytes. This leaves room for a counter and for Windows' 260-character paths.
const maxStemBytes = 120;
const deviceName = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³])(?= *(?:\.|$))/i;
// Direction overrides can disguise an extension; unassigned code points are refused by APFS.
const invisible = /[\p{Cn}\p{Cs}\p{Co}\u00ad\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/gu;

/** Makes a name that is legal on Linux, macOS and Windows, and that no shell mistakes for an option. */
export function legalName(title: string, fallback: string): string {
  const cleaned = title
    .slice(0, maxStemBytes * 8)
    .replace(invisible, '')
    .normalize('NFC')
    .replace(/\s*[:|]\s+/g, ' - ')
    .replace(/["?*]/g, '')
    .replace(/[<>:/\\|\s\p{Cc}]+/gu, ' ')
    .replace(/^[\s.~-]+/, '');
  const name = withinBytes(cleaned, maxStemBytes).replace(/[\s.-]+$/, '');
  return name.replace(deviceName, '$&_') || fallback;
}

export interface FileName {
  stem: string;
  extension: string;
}

/** A copied file keeps its own name as far as that is legal everywhere. */
export function legalFileName(name: string): FileName {
  const extension = name.slice(name.length - extensionOf(name).length);
  const stem = name.slice(0, name.length - extension.length);
  return { stem: `${/^\.[^.\s]/.test(stem) ? '.' : ''}${legalName(stem, 'File')}`, extension };
}

// Other spellings of an extension, which name the same kind of file.
const spellings: Record<string, string> = {
  '.jpeg': '.jpg',
  '.tif': '.tiff',
  '.htm': '.html',
  '.markdown': '.md',
  '.yml': '.yaml',
};

/** Names a file after a title. People who type a name often type its extension too, which is then kept as typed. */
export function fileNameFor(title: string, extension: string, fallback: string): FileName {
  const usual = (ending: string): string => spellings[ending.toLowerCase()] ?? ending.toLowerCase();
  const typed = [extension.length, extensionOf(title).length]
    .map((length) => title.slice(Math.max(0, title.length - length)))
    .find((ending) => usual(ending) === usual(extension));
  return {
    stem: legalName(title.slice(0, title.length - (typed?.length ?? 0)), fallback),
    extension: typed ?? extension,
  };
}

/** Yields `Name.txt`, `Name (2).txt` and so on, skipping names that are taken, ignoring case. */
export function* freeNames({ stem, extension }: FileName, taken: string[]): Generator<string, never> {
  const keys = new Set(taken.map(nameKey));
  for (let count = 1; ; count++) {
    const name = count === 1 ? `${stem}${extension}` : `${stem} (${count})${extension}`;
    if (!keys.has(nameKey(name))) yield name;
  }
}

/** Returns a key that is equal for names that Windows and macOS treat as the same file. */
export function nameKey(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

function withinBytes(text: string, maxBytes: number): string {
  const encoder = new TextEncoder();
  let kept = '';
  let bytes = 0;
  for (const character of text) {
    bytes += encoder.encode(character).length;
    if (bytes > maxBytes) break;
    kept += character;
  }
  return kept;
}
