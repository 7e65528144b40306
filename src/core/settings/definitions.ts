import { z } from 'zod';
import { compilePattern } from '../clips/privacy.ts';
import { ocrEngines } from '../documents/languages.ts';
import { automationSettings } from './automation.ts';
import { everydayUseOf, formatBinding, parseBinding } from './binding.ts';
import { chatSettings } from './chat.ts';
import { evidenceSettings } from './evidence.ts';
import { historySettings } from './history.ts';
import { defaultHotkeys, type HotkeyName, hotkeyNames } from './hotkeys.ts';
import { logLevels } from './names.ts';
import { type Definition, flag, mebibyte, oneOf, setting, textList, wholeNumber } from './setting.ts';

const patternList = textList.superRefine((patterns, context) => {
  for (const [index, pattern] of patterns.entries()) {
    try {
      compilePattern(pattern);
    } catch (error) {
      // The engine's message quotes the pattern, which may be the very secret that it excludes.
      const cause = (error as Error).message.split(': ').at(-1);
      context.addIssue(`has an invalid regular expression at position ${index + 1} (${cause})`);
    }
  }
});

const languagesError = 'must be language codes joined with +, such as eng+deu';
const languages = z.string(languagesError).regex(/^[a-z][\w-]+(?:\+[a-z][\w-]+)*$/i, languagesError);

/** Empty or null turns a hotkey off. */
const binding = (platform: string): z.ZodType<string> =>
  z
    .string('must be a key combination, such as Ctrl+Shift+S')
    .nullable()
    .transform((text, context) => {
      if (!text?.trim()) return '';
      const parsed = parseBinding(text);
      const use = typeof parsed !== 'string' && everydayUseOf(parsed, platform);
      if (typeof parsed !== 'string' && !use) return formatBinding(parsed);
      context.addIssue(
        typeof parsed === 'string'
          ? parsed
          : `cannot be ${formatBinding(parsed)}, which every program needs for ${use}`,
      );
      return z.NEVER;
    });

const general = {
  'clipboard.maxBytes': setting(wholeNumber(1, 256 * mebibyte), 64 * mebibyte),
  'clipboard.maxAppFormatBytes': setting(wholeNumber(0, 64 * mebibyte), 8 * mebibyte),
  'clipboard.keepAfterExit': setting(flag, true),
  ...historySettings,
  'privacy.paused': setting(flag, false),
  'privacy.excludedApps': setting(textList, [
    'KeePassXC',
    'KeePass',
    '1Password',
    'Bitwarden',
    'Enpass',
    'Seahorse',
    'com.apple.Passwords',
    'com.apple.keychainaccess',
  ]),
  'privacy.excludedPatterns': setting(patternList, []),
  'localOcr.languages': setting(languages, 'eng'),
  'localOcr.engine': setting(oneOf(ocrEngines), 'auto'),
  'localOcr.maxFilesPerRun': setting(wholeNumber(1, 1_000_000), 250),
  'localOcr.maxFileBytes': setting(wholeNumber(1, 2047 * mebibyte), 50 * mebibyte),
  'localOcr.maxPdfPagesPerDocument': setting(wholeNumber(0, 1_000_000), 0),
  'localOcr.maxPixels': setting(wholeNumber(1, 1_000_000_000), 100_000_000),
  'localOcr.maxEmbeddedPictures': setting(wholeNumber(0, 100_000), 50),
  'localOcr.timeoutSeconds': setting(wholeNumber(1, 86_400), 180),
  'localOcr.idleSeconds': setting(wholeNumber(1, 86_400), 45),
  'localOcr.warmOnCopy': setting(flag, true),
  'localOcr.indexSaved': setting(flag, true),
  'localOcr.indexHistory': setting(flag, true),
  'privacy.keepSecretsOut': setting(flag, true),
  'web.downloadPictures': setting(flag, true),
  'web.maxPictureBytes': setting(wholeNumber(1, 64 * mebibyte), 10 * mebibyte),
  'web.maxPictures': setting(wholeNumber(1, 500), 50),
  'web.timeoutSeconds': setting(wholeNumber(1, 300), 20),
  'web.searchUrl': setting(
    z.string().regex(/^https?:\/\/\S*%s/, 'must be a web address with %s for the query'),
    'https://duckduckgo.com/?q=%s',
  ),
  'appearance.theme': setting(oneOf(['system', 'light', 'dark']), 'system'),
  'appearance.contrast': setting(oneOf(['system', 'normal', 'high']), 'system'),
  'notifications.enabled': setting(flag, true),
  'window.mode': setting(oneOf(['auto', 'browser', 'address']), 'auto'),
  'window.runtimeUrl': setting(
    z.url({ protocol: /^https?$/, error: 'must be a web address' }),
    'https://github.com/neutralinojs/neutralinojs/releases/download/v6.9.0/neutralinojs-v6.9.0.zip#sha256=ff33dd68979cffc36e4e7e73d1bab4cbcdf2c036aad72ca32876fde51a32df14',
  ),
  'updates.mode': setting(oneOf(['ask', 'automatic', 'manual', 'off']), 'ask'),
  'log.level': setting(oneOf(logLevels), 'info'),
  'log.maxBytes': setting(wholeNumber(1024, 1024 * mebibyte), 5 * mebibyte),
  'log.keptFiles': setting(wholeNumber(1, 100), 5),
  ...evidenceSettings,
  ...chatSettings,
  ...automationSettings,
};

export type Settings = { [Key in keyof typeof general]: (typeof general)[Key]['initial'] } & Record<
  `hotkeys.${HotkeyName}`,
  string
>;

export type SettingKey = keyof Settings;

export type Definitions = Record<SettingKey, Definition<unknown>>;

export function settingDefinitions(platform: string): Definitions {
  const bindings = defaultHotkeys(platform);
  const hotkeys = hotkeyNames.map((name) => [`hotkeys.${name}`, setting(binding(platform), bindings[name])]);
  return { ...general, ...Object.fromEntries(hotkeys) };
}
