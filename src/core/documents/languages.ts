// The languages that OCR can be given, by the codes of Tesseract's models.

export interface NamedLanguage {
  code: string;
  name: string;
}

export const ocrEngines = ['auto', 'tesseract'] as const;

/** The languages of each script that a picture can be seen to be in. The first is the one offered by default. */
const languagesByScript: Record<string, string[]> = {
  Cyrillic: ['rus', 'ukr', 'bul', 'srp', 'bel', 'mkd', 'kaz', 'kir', 'mon', 'tgk'],
  Greek: ['ell', 'grc'],
  Arabic: ['ara', 'fas', 'urd', 'pus', 'uig'],
  Hebrew: ['heb', 'yid'],
  Devanagari: ['hin', 'mar', 'nep', 'san'],
  Thai: ['tha'],
  Hangul: ['kor'],
  Kana: ['jpn'],
  Tamil: ['tam'],
};

const otherLanguages =
  'afr amh aze ben bod bos cat ces chi_sim chi_tra cym dan deu epo est eus fin fra gle glg guj hrv hun hye ind isl ita ' +
  'jpn_vert kan kat khm lao lat lav lit mal mlt msa mya nld nor ori pan pol por ron sin slk slv spa sqi swa swe tel tur uzb vie';

/** Those that the window offers for download. Any other code of Tesseract's can be added by the command. */
export const downloadableLanguages = [
  ...Object.values(languagesByScript).flat(),
  ...otherLanguages.split(' '),
];

const unusualNames: Record<string, string> = {
  chi_sim: 'Chinese (Simplified)',
  chi_tra: 'Chinese (Traditional)',
  jpn_vert: 'Japanese (vertical)',
};

/** A model of the user's own is named by its code. */
export function namedLanguage(code: string): NamedLanguage {
  const isStandard = code === 'eng' || downloadableLanguages.includes(code);
  const name =
    isStandard && (unusualNames[code] ?? new Intl.DisplayNames('en', { type: 'language' }).of(code));
  return { code, name: name || code };
}

export function scriptOfLanguage(code: string): string | undefined {
  return Object.keys(languagesByScript).find((script) => languagesByScript[script]?.includes(code));
}

/** A script's languages, the likeliest first: that of the user's locale, such as `uk-UA`, and then the most used. */
export function languagesOfScript(script: string, locale = 'en'): string[] {
  const isOwn = (code: string): boolean =>
    new Intl.Locale(code).language === new Intl.Locale(locale).language;
  return (languagesByScript[script] ?? []).toSorted((a, b) => Number(isOwn(b)) - Number(isOwn(a)));
}

export function languageOffer({ name }: NamedLanguage): string {
  return `This looks like ${name}. Add it?`;
}

/** The same offer, for someone at a command line. */
export function commandOffer(language: NamedLanguage): string {
  return `${languageOffer(language)} Run "smrthub ocr-language add ${language.code}".`;
}
