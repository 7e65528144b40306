import { decodeAs } from './encoding.ts';

/** The lead byte range of the common ideographs, which each standard puts before the rare ones. */
const commonLeadBytes: Record<string, [number, number]> = {
  gbk: [0xb0, 0xd7],
  shift_jis: [0x88, 0x97],
  big5: [0xa4, 0xc6],
  'euc-jp': [0xb0, 0xcf],
};
// In a tie, the earlier code page wins.
const candidates = [
  ...['windows-1252', 'windows-1250', 'windows-1251', 'euc-kr'],
  ...Object.keys(commonLeadBytes),
  ...['windows-1253', 'windows-1255', 'windows-1256', 'windows-874', 'koi8-r'],
];

// A penalty for every code page but Windows-1252, which is by far the most common.
const nonWesternPenalty = 6;
const frequentLetter = /[оеаинтсрвлαοιετσνηςυρκיוהמלארתבשالميونرتبةานรอกเงมยล่้ั]/u;
const frequentSyllable =
  /[이다는의에을를가하지고기로한사리서도자수시어나인대정일있은아니습합없해으스용입전부보상제주만내요것]/;
const frequentIdeograph =
  /[的一是不了在有人我他中大上到要出可以能用文件日本行者生分成使名定合無无法表示数數前后後時时会會这這个個为為请請]/;
const alphabetic = /[\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Thai}]/u;
const commonByLabel = new Map<string, string>();

/**
 * Guesses the code page of a text with too few non-ASCII letters for statistics, by which decoding looks most
 * like real writing. It distinguishes scripts, but not the Latin code pages from each other.
 */
export function likeliestCodePage(bytes: Uint8Array): string {
  const costs = candidates.map((label) => {
    const text = decodeAs(label, bytes);
    if (text === undefined) return Number.POSITIVE_INFINITY;
    const common = commonByLabel.get(label) ?? commonIdeographs(label);
    commonByLabel.set(label, common);
    // Korean has spaces between its words, and Chinese and Japanese have none.
    const gaps = text.match(/\p{sc=Han} (?=\p{sc=Han})/gu)?.length ?? 0;
    return [...text].reduce(
      (sum, character, at, all) =>
        sum + costOf(character, label, common) + pairCost(all[at - 1] ?? ' ', character),
      gaps * 6 + (label === 'windows-1252' ? 0 : nonWesternPenalty),
    );
  });
  return candidates[costs.indexOf(Math.min(...costs))] as string;
}

/** Estimates a character's cost in bits, in text of its own language. */
function costOf(character: string, label: string, common: string): number {
  if (character <= '\x7f') return 5;
  if (/[\p{C}\ufffd]/u.test(character)) return 40;
  if (/[、。，：]/.test(character)) return 7;
  if (/[\u3041-\u30ff]/.test(character)) return /jis|jp/.test(label) ? 7 : 14;
  if (/[\uac00-\ud7a3]/.test(character)) return frequentSyllable.test(character) ? 7 : 11;
  if (frequentIdeograph.test(character)) return 7;
  if (/\p{sc=Han}/u.test(character)) return common.includes(character) ? 10 : 18;
  if (/[“”‘’–—…€£°«»¿¡\u00a0]/.test(character)) return 8;
  // Thai digits and Hebrew points are as rare as symbols.
  if (!alphabetic.test(character) || /[\p{N}\u0591-\u05c7]/u.test(character))
    return /[À-ÖØ-öø-ž]/.test(character) ? 7 : 14;
  return (frequentLetter.test(character.toLowerCase()) ? 4.2 : 6.5) + (/\p{Lu}/u.test(character) ? 2 : 0);
}

/** The extra cost of an unlikely pair. Scripts do not mix within a word, and accents seldom come in a row. */
function pairCost(before: string, after: string): number {
  const pair = before + after;
  if (before <= '\x7f' && after <= '\x7f') return 0;
  if (alphabetic.test(pair) && /[@-~]/.test(pair)) return 12;
  if (/\p{sc=Han}[ A-Za-z]|[A-Za-z]\p{sc=Han}/u.test(pair)) return 3;
  if (/\p{Ll}\p{Lu}/u.test(pair)) return 6;
  return /^[À-ž]{2}$/.test(pair) ? 3 : 0;
}

function commonIdeographs(label: string): string {
  const [first = 0, last = -1] = commonLeadBytes[label] ?? [];
  const bytes: number[] = [];
  for (let row = first; row <= last; row++)
    for (let cell = /gbk|euc/.test(label) ? 0xa1 : 0x40; cell <= 0xfe; cell++) bytes.push(row, cell, 0x20);
  return decodeAs(label, Uint8Array.from(bytes)) ?? '';
}
