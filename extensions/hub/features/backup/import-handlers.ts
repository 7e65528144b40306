import type { ImportReport } from '#core/protocol/methods/archive.ts';
import { plural } from '#core/text/measures.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Archive } from '../../store/archive/archive.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { otherHistory, usualPlace } from './clipboard-managers/history.ts';
import { importEntries } from './import.ts';
import { jsonLines } from './import-source.ts';

interface Dependencies {
  settings: SettingsStore;
  archive: Archive;
  desktop: Desktop;
  notifyUser: NotifyUser;
}

export type ImportHandlers = Pick<Handlers, 'archive.import' | 'archive.importHistory'>;

export function importHandlers({ settings, archive, desktop, notifyUser }: Dependencies): ImportHandlers {
  async function importPath(path: string, context: CallContext): Promise<ImportReport> {
    const source =
      (await otherHistory(path, settings)) ?? jsonLines(path, settings.values()['clipboard.maxBytes']);
    return importEntries(archive, source, context);
  }

  return {
    'archive.import': ({ path }, context) => importPath(path, context),
    async 'archive.importHistory'({ from, quiet }, context) {
      const [path = ''] = from
        ? [usualPlace(from)]
        : await desktop.pick('file', context.signal, 'Import history');
      const report = await importPath(path, context);
      const { imported, duplicates, withheld, failed, errors } = report;
      const details = [
        duplicates > 0 && `${duplicates} already there.`,
        withheld > 0 && `${withheld} kept out by the privacy rules.`,
        failed > 0 && `${failed} could not be imported. The first: ${errors[0]?.message}`,
      ];
      if (!quiet)
        notifyUser({
          level: failed > 0 ? 'error' : 'info',
          title: `Imported ${plural(imported, 'entry', 'entries')}`,
          message: details.filter(Boolean).join(' ') || 'They are in history.',
        });
      return report;
    },
  };
}
