import { createRequire } from 'node:module';
import { likeliestCodePage } from '#core/text/code-page.ts';
import { decodeAs, decodeUnicode, looksBinary } from '#core/text/encoding.ts';

const sampleBytes = 64 * 1024;
// With fewer non-ASCII bytes than this, chardet's guess is little better than chance.
const fewBytes = 400;

/**
 * Decodes UTF-8 or UTF-16, with or without a byte-order mark, or a legacy code page. Returns undefined for
 * binary data.
 */
export function decodeText(bytes: Uint8Array): string | undefined {
  const text = decodeUnicode(bytes) ?? decodeAs(guessCodePage(bytes), bytes);
  return text === undefined || looksBinary(text) ? undefined : text;
}

export function guessCodePage(bytes: Uint8Array): string {
  // chardet is loaded here, because its tables are large and rarely needed.
  const chardet: typeof import('chardet') = createRequire(import.meta.url)('chardet');
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 1024);
  const sample = bytes.subarray(start, start + sampleBytes);
  // A file with only a few invalid bytes is still UTF-8.
  const accented = new TextDecoder().decode(sample).match(/\P{ASCII}/gu) ?? [];
  if (accented.filter((letter) => letter === '\ufffd').length < accented.length / 4) return 'utf-8';
  const high = sample.reduce((count, byte) => count + Number(byte > 0x7f), 0);
  const inRuns = sample.reduce(
    (count, byte, at) => count + Number(byte > 0x7f && (sample[at + 1] ?? 0) > 0x7f),
    0,
  );
  const isLatin = (name: string): boolean => /^(?:ISO-8859-[129]|windows-125[0247])$/.test(name);
  const guesses = chardet.analyse(sample).filter(({ name }) => !/^(?:UTF|ASCII|ISO-2022)/.test(name));
  const isSure = guesses.some(({ name, confidence }) => confidence === 100 && !isLatin(name));
  const likeliest = high < fewBytes && !isSure ? likeliestCodePage(wordsBeyondAscii(sample)) : undefined;
  if (likeliest && !isLatin(likeliest)) return likeliest;
  // In Latin scripts, non-ASCII bytes stand alone among plain letters. In other scripts they come in runs.
  const latin = likeliest !== undefined || inRuns < high / 3;
  const best = guesses.find(({ name }) => isLatin(name) === latin);
  const western = guesses.find(({ name }) => /^(?:ISO-8859-1|windows-1252)$/.test(name))?.confidence ?? 0;
  const convincing = best && (!latin || best.confidence > Math.max(20, western * 1.25));
  return convincing && decodeAs(best.name, sample) !== undefined ? best.name : 'windows-1252';
}

/**
 * Keeps each run of non-ASCII bytes and the two bytes after it, which may include the second half of a
 * character.
 */
function wordsBeyondAscii(sample: Uint8Array): Uint8Array {
  const runs =
    Buffer.from(sample)
      .toString('latin1')
      .match(/.?[\x80-\xff](?:[\x80-\xff]|(?<=[\x80-\xff].?).)*/gs) ?? [];
  return Buffer.from(runs.join(' '), 'latin1');
}
