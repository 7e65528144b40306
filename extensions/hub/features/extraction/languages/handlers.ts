import { isAbsolute } from 'node:path';
import { downloadableLanguages, namedLanguage, scriptOfLanguage } from '#core/documents/languages.ts';
import { HubError } from '#core/errors.ts';
import { formatBytes } from '#core/text/measures.ts';
import type { NotifyUser } from '../../../base/feature.ts';
import type { Handlers } from '../../../base/handlers.ts';
import type { Paths } from '../../../base/paths.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import type { Jobs } from '../jobs.ts';
import { addLanguage, languageCodeOf } from './add.ts';
import { listLanguages, removeLanguage } from './installed.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  notifyUser: NotifyUser;
  jobs: Jobs;
}

export type LanguageHandlers = Pick<
  Handlers,
  'extract.languages' | 'extract.addLanguage' | 'extract.removeLanguage'
>;

export function languageHandlers({ paths, settings, notifyUser, jobs }: Dependencies): LanguageHandlers {
  const adding = new Set<string>();
  const defaults = (): string[] => settings.values()['localOcr.languages'].split('+');
  const canChangeDefaults = (): boolean =>
    ['default', 'file'].includes(settings.resolved().origins['localOcr.languages']);

  return {
    'extract.languages'() {
      const installed = listLanguages(paths).map(({ code, builtIn }) => ({
        ...namedLanguage(code),
        builtIn,
        default: code === 'eng' || defaults().includes(code),
        automatic: scriptOfLanguage(code) !== undefined,
      }));
      const available = downloadableLanguages.filter((code) => !installed.some((one) => one.code === code));
      return {
        installed,
        available: available.map(namedLanguage).sort((a, b) => a.name.localeCompare(b.name)),
      };
    },
    async 'extract.addLanguage'({ code: givenCode, path }, context) {
      const given = path ?? givenCode;
      if (given === undefined || (path !== undefined && !isAbsolute(path)))
        throw new HubError(
          'bad_request',
          "Give a language's code with --code, or a model's absolute path with --path.",
        );
      const language = namedLanguage(languageCodeOf(given));
      const { code, name } = language;
      if (adding.has(code)) throw new HubError('busy', `${name} is already being added.`);
      adding.add(code);
      await jobs
        .run({ title: `Adding ${name}`, keep: false, addsLanguage: code }, context, ({ signal, update }) =>
          addLanguage(paths, given, {
            signal,
            onProgress: ({ done, total }) =>
              update({
                done,
                total,
                detail: `${formatBytes(done)}${total ? ` of ${formatBytes(total)}` : ''}`,
              }),
          }),
        )
        .finally(() => adding.delete(code));
      context.log.info('extract.language.added', { downloaded: path === undefined });
      // Nothing in a picture would call for it, so it would never be used.
      if (!scriptOfLanguage(code) && !defaults().includes(code) && canChangeDefaults())
        await settings.set('localOcr.languages', [...defaults(), code].join('+'));
      const isRetried = await jobs.retryFor(code, context);
      if (!isRetried)
        notifyUser({ level: 'info', title: `${name} added`, message: 'Pictures in it can now be read.' });
      return language;
    },
    async 'extract.removeLanguage'({ code }) {
      removeLanguage(paths, code);
      if (code !== 'eng' && defaults().includes(code) && canChangeDefaults())
        await settings.set(
          'localOcr.languages',
          defaults()
            .filter((other) => other !== code)
            .join('+') || 'eng',
        );
      return null;
    },
  };
}
