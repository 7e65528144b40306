import { existsSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { downloadableLanguages } from '#core/documents/languages.ts';
import { HubError } from '#core/errors.ts';
import type { Paths } from '../../../base/paths.ts';

export interface Language {
  code: string;
  /** It came with SmrtHub. */
  builtIn: boolean;
}

export const languageCode = /^[a-z][\w-]{1,39}$/i;

const require = createRequire(import.meta.url);
const builtInCode = 'eng';
const suffix = '.traineddata';

export function modelPath(paths: Paths, code: string): string {
  return join(paths.languages, code + suffix);
}

export function builtInModel(): string {
  return require.resolve('@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz');
}

/** The language's code, from the name of its model's file. */
export function codeOfModel(path: string): string {
  return basename(path).replace(/\.traineddata(?:\.gz)?$/i, '');
}

export function listLanguages(paths: Paths): Language[] {
  const names = existsSync(paths.languages) ? readdirSync(paths.languages) : [];
  const added = names.filter((name) => name.endsWith(suffix)).map((name) => name.slice(0, -suffix.length));
  return [...new Set([builtInCode, ...added.sort()])].map((code) => ({
    code,
    builtIn: !added.includes(code),
  }));
}

/** The model files of languages such as `eng+deu`. An added English takes the place of the built-in one. */
export function modelsFor(paths: Paths, languages: string): string[] {
  return [...new Set(languages.split(/[+,]/).map((code) => code.trim()))].map((code) => {
    if (!languageCode.test(code))
      throw new HubError('usage', 'Name languages by their codes, joined with +, as in eng+deu.');
    if (existsSync(modelPath(paths, code))) return modelPath(paths, code);
    if (code === builtInCode) return builtInModel();
    throw new HubError(
      'not_found',
      `The language "${code}" is not installed. Codes look like eng, deu or chi_sim; add one with "smrthub ocr-language add ${code}".`,
    );
  });
}

export function refuseUnknownLanguages(paths: Paths, codes: string[]): void {
  const known: string[] = [...downloadableLanguages, ...listLanguages(paths).map(({ code }) => code)];
  const unknown = codes.find((code) => !known.includes(code));
  if (unknown)
    throw new HubError(
      'invalid_setting',
      `There is no language "${unknown}". Codes look like eng, deu or chi_sim. Nothing was changed.`,
    );
}

export function removeLanguage(paths: Paths, code: string): void {
  const language = listLanguages(paths).find((candidate) => candidate.code === code);
  if (!language)
    throw new HubError('not_found', 'That language is not installed. See "smrthub ocr-language list".');
  if (language.builtIn) throw new HubError('invalid_input', 'English is built in, and cannot be removed.');
  rmSync(modelPath(paths, code));
}
