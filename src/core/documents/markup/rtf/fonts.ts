import { decodeAs } from '../../../text/encoding.ts';
import { isSymbolFont, textInFont } from '../runs.ts';
import { controlIn, type Group, groupsIn, isGroup } from './parser.ts';

export interface Fonts {
  nameOf(font: number | undefined): string;
  decode(bytes: string, font: number | undefined): string;
}

/** The code page of each `\fcharset`. */
const codePages = new Map([
  [0, 1252],
  [77, 10_000],
  [128, 932],
  [129, 949],
  [134, 936],
  [136, 950],
  [161, 1253],
  [162, 1254],
  [163, 1258],
  [177, 1255],
  [178, 1256],
  [186, 1257],
  [204, 1251],
  [222, 874],
  [238, 1250],
]);
const encodings = new Map([
  [866, 'ibm866'],
  [932, 'shift_jis'],
  [936, 'gbk'],
  [949, 'euc-kr'],
  [950, 'big5'],
  [10_000, 'macintosh'],
  [65_001, 'utf-8'],
]);

export function createFonts(root: Group): Fonts {
  const usual = controlIn(root, 'ansicpg')?.value || (controlIn(root, 'mac') ? 10_000 : 1252);
  const fonts = new Map<number | undefined, { name: string; codePage?: number }>();
  // Each font may have a group of its own, or follow the one before.
  const entries = groupsIn(root, 'fonttbl').flatMap(({ items }) =>
    items.flatMap((item) => (isGroup(item) ? item.items : item)),
  );
  let font: { name: string; codePage?: number } = { name: '' };
  for (const item of entries) {
    if (typeof item === 'string') font.name = `${font.name}${item}`.replace(/;.*/, '').trim();
    else if (isGroup(item)) continue;
    else if (item.word === 'f') {
      font = { name: '' };
      fonts.set(item.value, font);
    } else if (item.word === 'fcharset') font.codePage = codePages.get(item.value ?? -1);
    else if (item.word === 'cpg') font.codePage = item.value;
  }
  const first = controlIn(root, 'deff')?.value;
  const nameOf = (number = first): string => fonts.get(number)?.name ?? '';

  return {
    nameOf,
    decode(bytes, number = first) {
      if (isSymbolFont(nameOf(number))) return textInFont(bytes, nameOf(number));
      if (!/[\x80-\xff]/.test(bytes)) return bytes;
      const codePage = fonts.get(number)?.codePage ?? usual;
      const data = Uint8Array.from(bytes, (each) => each.charCodeAt(0));
      return (
        decodeAs(encodings.get(codePage) ?? `windows-${codePage}`, data) ??
        decodeAs('windows-1252', data) ??
        bytes
      );
    },
  };
}
