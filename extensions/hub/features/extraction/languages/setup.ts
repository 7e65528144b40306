// Which models a read uses, and which language it lacked.
import type { Doubt } from '#core/documents/document.ts';
import { type DoubtTally, doubtFrom } from '#core/documents/doubt.ts';
import { languagesOfScript, namedLanguage, scriptOfLanguage } from '#core/documents/languages.ts';
import type { Paths } from '../../../base/paths.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import type { OcrSetup } from '../messages.ts';
import { listLanguages, modelPath, modelsFor } from './installed.ts';

const locale = (): string => new Intl.Collator().resolvedOptions().locale;

/** `lang` is such as `eng+deu`; the setting when absent. Fails if it names a language that is not installed. */
export function ocrSetupFor(
  { paths, settings }: { paths: Paths; settings: SettingsStore },
  lang?: string,
): OcrSetup {
  const values = settings.values();
  const modelsByScript: OcrSetup['modelsByScript'] = {};
  for (const { code } of listLanguages(paths)) {
    const script = scriptOfLanguage(code);
    if (script) modelsByScript[script] = [...(modelsByScript[script] ?? []), modelPath(paths, code)];
  }
  // Names, addresses and codes are in Latin letters whatever the language around them.
  const models = modelsFor(paths, `${lang ?? values['localOcr.languages']}+eng`);
  return { engine: values['localOcr.engine'], models, modelsByScript };
}

export function doubtOf(tally: DoubtTally): Doubt {
  const [code] = tally.foreignScript ? languagesOfScript(tally.foreignScript, locale()) : [];
  return doubtFrom(tally, code ? namedLanguage(code) : undefined);
}
