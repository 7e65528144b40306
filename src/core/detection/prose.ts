import { type Sample, shareOf } from './sample.ts';
import type { TypeId } from './types.ts';

// Matches five words in a row, or a run of Chinese or Japanese, outside any comment.
const sentence =
  /^(?![#/;]|--|\* )(?!.*[={}<]).*?(?:(?:^| )[\p{L}\p{M}'’]{1,24}[,.:]?(?= |$)){5}|^[^#/*;"'<=-]*[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{8}/u;
const commentOrDocstring = /"""|'''|\/\*|\*\/|<#|#>|\[\[|\]\]|^\.[A-Z]{4}|:param |>>> /m;

/** Whether this is ordinary text that the model mistook for `typeId` because of its punctuation. */
export function isOrdinaryText(sample: Sample, typeId: TypeId): boolean {
  return isMostlySentences(sample, typeId) || isDrawing(sample) || isStarredList(sample, typeId);
}

/** A manual or a letter that quotes some code is still prose. Sentences within a comment or docstring are not. */
function isMostlySentences({ nonBlank }: Sample, typeId: TypeId): boolean {
  if (typeId.startsWith('markup.') || commentOrDocstring.test(nonBlank.join('\n'))) return false;
  const isStatement =
    /^(?:[A-Z]{3,} |echo |["']|[\w-]+: )|^(?:if|elif|for|while|with) .*(?::| then| do)$|^from \S+ import |[;(]$|["'],?$/;
  // In a comment every line has a star. In a list, the heading and the wrapped lines have none.
  const lines = shareOf(nonBlank, /^\*/) < 1 ? nonBlank.map((line) => line.replace(/^\* /, '')) : nonBlank;
  const openings = lines.map((line) => (isStatement.test(line) ? '' : line.slice(0, 200)));
  return shareOf(openings, sentence) >= 0.35;
}

/** Detects ASCII art and text tables, ignoring the lines that frame a comment. */
function isDrawing({ nonBlank }: Sample): boolean {
  const isGrid = shareOf(nonBlank, /^[+|].*[+|]$/) === 1 && shareOf(nonBlank, /-\+/) > 0;
  if (isGrid) return true;
  const strokes = nonBlank.filter(
    (line) =>
      /[\\|_~^`]|['.]{2}|\*.*\*/.test(line) &&
      !/^(?:\/[/*]|\*+\/$|#|--+$)|^[\w$]+[ (=:]|[;,{]$/.test(line) &&
      line.replace(/[^\p{L}\d]/gu, '').length < line.replace(/\s/g, '').length * 0.3,
  );
  return strokes.length >= 2 && strokes.length >= nonBlank.length * 0.35;
}

/**
 * Detects a list with star bullets. A block comment looks similar, but also has empty lines, tags or code.
 */
function isStarredList({ nonBlank }: Sample, typeId: TypeId): boolean {
  return (
    typeId.startsWith('code.') &&
    shareOf(nonBlank, /^\* /) > 0.5 &&
    shareOf(nonBlank, /^\*$|\/\*|\*\/|[@{}=<`$\\_]|\w\(/) === 0
  );
}
