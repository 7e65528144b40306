import { type Sample, shareOf } from './sample.ts';
import type { TypeId } from './types.ts';

// Five words in a row, or a run of a script that has no spaces, outside any comment.
const sentence =
  /^(?![#/;]|--|\* )(?!.*[={}<]).*?(?:(?:^| )[\p{L}\p{M}'’]{1,24}[,.:]?(?= |$)){5}|^[^#/*;"'<=-]*[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{8}/u;
const proseHolder = /"""|'''|\/\*|\*\/|<#|#>|\[\[|\]\]|^\.[A-Z]{4}|:param |>>> /m;

/** Text for people that the model takes for the given type, because it has that type's punctuation. */
export function isForPeople(sample: Sample, typeId: TypeId): boolean {
  return isMostlySentences(sample, typeId) || isDrawing(sample) || isStarredList(sample, typeId);
}

/** A manual or a letter that quotes some code is still prose. Sentences within a comment or docstring are not. */
function isMostlySentences({ filled }: Sample, typeId: TypeId): boolean {
  if (typeId.startsWith('markup.') || proseHolder.test(filled.join('\n'))) return false;
  const isStatement =
    /^(?:[A-Z]{3,} |echo |["']|[\w-]+: )|^(?:if|elif|for|while|with) .*(?::| then| do)$|^from \S+ import |[;(]$|["'],?$/;
  // In a comment every line has a star. In a list, the heading and the wrapped lines have none.
  const lines = shareOf(filled, /^\*/) < 1 ? filled.map((line) => line.replace(/^\* /, '')) : filled;
  const openings = lines.map((line) => (isStatement.test(line) ? '' : line.slice(0, 200)));
  return shareOf(openings, sentence) >= 0.35;
}

/** Pictures and grids made of characters. The rules that frame a comment are no part of one. */
function isDrawing({ filled }: Sample): boolean {
  const isGrid = shareOf(filled, /^[+|].*[+|]$/) === 1 && shareOf(filled, /-\+/) > 0;
  if (isGrid) return true;
  const strokes = filled.filter(
    (line) =>
      /[\\|_~^`]|['.]{2}|\*.*\*/.test(line) &&
      !/^(?:\/[/*]|\*+\/$|#|--+$)|^[\w$]+[ (=:]|[;,{]$/.test(line) &&
      line.replace(/[^\p{L}\d]/gu, '').length < line.replace(/\s/g, '').length * 0.3,
  );
  return strokes.length >= 2 && strokes.length >= filled.length * 0.35;
}

/** The middle of a block comment also has a star on each line, but it has empty lines, tags or code too. */
function isStarredList({ filled }: Sample, typeId: TypeId): boolean {
  return (
    typeId.startsWith('code.') &&
    shareOf(filled, /^\* /) > 0.5 &&
    shareOf(filled, /^\*$|\/\*|\*\/|[@{}=<`$\\_]|\w\(/) === 0
  );
}
