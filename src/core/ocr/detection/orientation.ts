import type { Rotation } from '../../documents/document.ts';
import { isConvincing } from '../ink-reading.ts';
import { readCrops } from '../line-reading.ts';
import { charactersIn, readSteps } from '../paddle/steps.ts';
import { hasChinese } from '../paddle/words.ts';
import type { Readers } from '../readers.ts';
import { sum } from '../statistics.ts';
import { legibility } from '../words.ts';
import { angleOf, fromLine, lengthOf, reversed, type Source, type TextLine } from './text-line.ts';

export interface Orientation {
  rotation: Rotation;
  /** The text is lighter than its background. Unknown when the LSTM networks could read none. */
  isDark?: boolean;
  /** Most of the text is Chinese. */
  isChinese: boolean;
}

const sampleLines = 3;
// In line heights.
const sampleLength = 10;

/** Finds which way up a picture is by reading parts of its longest lines in both directions. */
export async function orientationOf(
  source: Source,
  lines: TextLine[],
  readers: Readers,
  mayTurn: boolean,
): Promise<Orientation> {
  const isUpright = (line: TextLine): boolean => Math.abs(angleOf(line)) <= Math.PI / 4;
  const extent = (line: TextLine): number => Math.max(0, lengthOf(line) / line.height - 1.5);
  const isSideways = mayTurn && sum(lines.map((line) => extent(line) * (isUpright(line) ? -1 : 1))) > 0;
  const sample = lines
    .filter((line) => isUpright(line) !== isSideways)
    .sort((a, b) => extent(b) - extent(a))
    .slice(0, sampleLines)
    .map((line) => shortened(isSideways && angleOf(line) < 0 ? reversed(line) : line));

  async function attempt(
    rotation: Rotation,
    some: TextLine[],
  ): Promise<Orientation & { merit: number; isSure: boolean }> {
    const crops = await readCrops(source, some, readers, true);
    const words = crops.flatMap((crop) => crop.words);
    const darkness = sum(crops.map((crop) => legibility(crop.words) * (crop.isDark ? 1 : -1)));
    const found = {
      rotation,
      isDark: Math.abs(darkness) > 3 ? darkness > 0 : undefined,
      merit: legibility(words),
    };
    if (isConvincing(words)) return { ...found, isChinese: false, isSure: true };
    const steps = await Promise.all(
      some.map((line) => readSteps(source, line, 0, lengthOf(line), readers.runPaddle)),
    );
    const characters = steps.flatMap(charactersIn);
    const sure = characters.filter(({ chance }) => chance > 0.9);
    const chinese = sure.filter(({ text }) => hasChinese(text)).length;
    const isSure = sure.length > characters.length * 0.8;
    return {
      ...found,
      merit: Math.max(found.merit, chinese * 2, isSure ? sure.length : 0),
      isChinese: isSure && chinese * 2 > characters.length,
      isSure,
    };
  }

  const first = await attempt(isSideways ? 270 : 0, sample);
  const second =
    first.isSure || !mayTurn ? first : await attempt(isSideways ? 90 : 180, sample.map(reversed));
  // Turning needs real proof: upside down, a 6 is a perfect 9.
  const chosen = second.merit > first.merit * 1.5 + 3 ? second : first;
  return chosen.rotation === 0 || chosen.merit > 4 ? chosen : { rotation: 0, isChinese: false };
}

function shortened(line: TextLine): TextLine {
  const [length, onPage] = [Math.min(lengthOf(line), line.height * sampleLength), fromLine(line)];
  return { ...line, points: [0, 0.5, 1].map((share) => onPage({ x: length * share, y: 0 })) };
}
