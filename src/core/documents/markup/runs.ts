// The stretches of styled text that make up a paragraph in every office format.
import { codePoint as dingbat } from 'dingbat-to-unicode';
import { lowered, raised, struck } from '../../text/styled.ts';
import type { References } from './references.ts';

export interface RunStyle {
  /** `superscript` or `subscript`. Anything else is on the line. */
  position?: string;
  isStruck?: boolean;
  url?: string;
}

export interface Run extends RunStyle {
  text: string;
}

const symbolFont = /^(?:Symbol|Webdings|Wingdings(?: [23])?)$/i;
// Office moves a symbol font's characters to this range of the Private Use Area.
const symbolBase = 0xf000;

export function joinRuns(runs: Run[], references: References): string {
  const joined: Run[] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    // Editors split a run at every edit, also in the middle of an exponent.
    if (last && last.position === run.position && !last.isStruck === !run.isStruck && last.url === run.url)
      last.text += run.text;
    else if (run.text) joined.push({ ...run });
  }
  // Text is raised only beside other text. A paragraph that is raised throughout is just small print.
  const isLevel = new Set(joined.flatMap(({ text, position }) => (text.trim() ? [position] : []))).size < 2;
  return joined
    .map((run) => references.link(styledText(isLevel ? { ...run, position: undefined } : run), run.url))
    .join('');
}

export function styledText({ text, position, isStruck }: Run): string {
  const placed = position === 'superscript' ? raised(text) : position === 'subscript' ? lowered(text) : text;
  return isStruck ? struck(placed) : placed;
}

export function isSymbolFont(font: string): boolean {
  return symbolFont.test(font);
}

/** What a text looks like in a font: in Symbol, `m` is `μ`. */
export function textInFont(text: string, font = ''): string {
  return isSymbolFont(font)
    ? text.replace(/[!-\xff\uf020-\uf0ff]/g, (each) => symbolAt(font, each.charCodeAt(0)))
    : text;
}

export function symbolAt(font: string, code: number): string {
  const inFont = code >= symbolBase && code < symbolBase + 256 ? code - symbolBase : code;
  const known = isSymbolFont(font) ? dingbat(font, inFont)?.string : undefined;
  return known ?? (code >= 0 && code < symbolBase ? String.fromCharCode(code) : '\ufffd');
}

export function tickBox(isTicked: boolean): string {
  return isTicked ? '☒' : '☐';
}

/** The address in a field's instruction, as Word and RTF write it. A link within the document has none. */
export function fieldAddress(instruction: string): string | undefined {
  const [, quoted, bare] = /^\s*HYPERLINK\s+(?:"([^"]+)"|([^\s\\"]+))/i.exec(instruction) ?? [];
  const anchor = /\\l\s+"([^"]+)"/.exec(instruction)?.[1];
  const address = quoted ?? bare;
  if (!address || address.startsWith('#')) return undefined;
  return anchor ? `${address}#${anchor}` : address;
}
