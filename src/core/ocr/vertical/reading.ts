import type { GreyPicture, InkWord, Recognise, Recognised, Rect } from '../../documents/ink.ts';
import { widthOf } from '../../geometry/rect.ts';
import { withScript } from '../foreign.ts';
import { sum } from '../statistics.ts';
import { columnsOf } from './columns.ts';
import { setAsRows } from './rows.ts';

/** Reads with a model for vertical text. Gives each column as one word, where it stands on the picture. */
export type RecogniseVertical = (picture: GreyPicture) => Promise<InkWord[]>;

// The share of the characters found that must be read for the columns to count as text, and not as lines on their side.
const minReadShare = 0.6;
const minSureShare = 0.8;
const verticalScripts = ['Han', 'Kana', 'Hangul'];
const eastAsian = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}]/gu;

/**
 * Adds vertical Chinese, Japanese and Korean to a recogniser of horizontal text, with a vertical model or without.
 * Unless such a language `isExpected`, columns are looked for only in a picture that does not read well as it is.
 */
export function withVerticalText(
  recognise: Recognise,
  isExpected: boolean,
  recogniseVertical?: RecogniseVertical,
): Recognise {
  return async (picture, options) => {
    if (options?.asIs) return recognise(picture, options);
    const first = isExpected ? undefined : await recognise(picture, options);
    // Worn print reads badly too, but columns give no sure Latin words at all.
    const sure = first?.words.filter((word) => word.confidence > 0.9 && /[A-Za-z]{5}/.test(word.text)) ?? [];
    if (first && (readsWell(first) || sure.length >= 3)) return first;

    const columns = columnsOf(picture);
    if (columns) {
      const vertical = recogniseVertical
        ? await byVerticalModel(picture, recogniseVertical)
        : { ...(await recognise(setAsRows(picture, columns), { asIs: true })), ...turnedPage(picture) };
      const named = sum(
        (vertical.foreign ?? []).filter(({ script }) => verticalScripts.includes(script)).map(widthOf),
      );
      const characters = charactersRead(vertical, eastAsian) + named / columns.em;
      // Without Japanese, only its kanji are found.
      const isJapanese = vertical.foreign?.some(({ script }) => script === 'Kana');
      if (characters >= columns.cells.length * (isJapanese ? minReadShare / 2 : minReadShare))
        return vertical;
      if (!isExpected && skipsKana(vertical, columns.cells.length)) return withScript(vertical, 'Kana');
    }
    const horizontal = first ?? (await recognise(picture, options));
    if (!recogniseVertical || columns || readsWell(horizontal)) return horizontal;
    // Columns on a busy background, as in a comic, are found only by Tesseract's own layout analysis.
    const vertical = await byVerticalModel(picture, recogniseVertical);
    const isBetter =
      charactersRead(vertical, eastAsian) * minSureShare > charactersRead(horizontal, /./gu) + 2;
    return isBetter ? vertical : horizontal;
  };
}

/** PP-OCR reads nearly every cell of Chinese. Of Japanese it reads the kanji, which fill a third to a half. */
function skipsKana({ words }: Recognised, cells: number): boolean {
  const share = sum(words.map(({ text }) => text.match(/\p{sc=Han}/gu)?.length ?? 0)) / cells;
  return share >= minReadShare / 2 && share < minReadShare;
}

/** Columns are laid out as the rows of the picture turned anticlockwise, which puts them in reading order. */
function turnedPage({ width, height }: GreyPicture): Omit<Recognised, 'words' | 'rules'> {
  const unflatten = ({ left, top, right, bottom }: Rect): Rect => ({
    left: width - bottom,
    top: left,
    right: width - top,
    bottom: right,
  });
  return { width, height, rotation: 0, skew: 0, unflatten };
}

async function byVerticalModel(picture: GreyPicture, read: RecogniseVertical): Promise<Recognised> {
  const words = (await read(picture)).map((word) => ({
    ...word,
    left: word.top,
    top: picture.width - word.right,
    right: word.bottom,
    bottom: picture.width - word.left,
  }));
  return { ...turnedPage(picture), rules: [], words };
}

/** A column of Chinese may be taken for a line on its side, and is then read in part. */
function readsWell(found: Recognised): boolean {
  const isSure =
    charactersRead(found, /./gu) > sum(found.words.map(({ text }) => text.length)) * minSureShare;
  const isOnItsSide = found.rotation !== 0 && charactersRead(found, eastAsian) > 0;
  return isSure && !isOnItsSide && !found.unreadable?.length && !found.slanted?.length;
}

/** About how many characters of a kind were read rightly. */
function charactersRead({ words }: Recognised, kind: RegExp): number {
  return sum(
    words.map(
      ({ text, confidence }) => (text.match(kind)?.length ?? 0) * confidence ** (1 / Math.sqrt(text.length)),
    ),
  );
}
