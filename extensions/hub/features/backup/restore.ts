import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { HubError } from '#core/errors.ts';
import type { RestoreReport } from '#core/protocol/methods/archive.ts';
import type { ParsedParams } from '#core/protocol/methods.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import { requireAbsolute } from '../../base/typed-path.ts';
import type { Archive } from '../../store/archive/archive.ts';
import {
  backupExtension,
  defaultBackupFolder,
  entryPages,
  openBackupFile,
} from '../../store/archive/backup/backup-file.ts';
import { acceptNewChain } from '../../store/archive/chain.ts';
import { lastSeq, placeByDate } from '../../store/archive/place-by-date.ts';
import { acceptUnrecordedLines } from '../../store/ledger/audit.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { keyOfBackup } from '../encryption/backup-keys.ts';
import type { Reindex } from '../indexing/feature.ts';
import { checkBackup } from './check.ts';
import { restoreConfigFiles } from './config-files.ts';
import { createMerger } from './merge.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  reindex: Reindex;
}

/**
 * Adds the backup's entries that the archive lacks. Nothing newer is lost, and the hash chain is only
 * appended to.
 */
export async function restoreBackup(
  dependencies: Dependencies,
  { path: given, passphrase }: ParsedParams<'archive.restore'>,
  context: CallContext,
): Promise<RestoreReport> {
  const { archive, paths } = dependencies;
  const path = await chooseBackup(given ?? defaultBackupFolder(paths), given === undefined);
  const key = await keyOfBackup(path, archive.database.keys, passphrase, context.signal);
  const backup = openBackupFile(path, { key, readOnly: true });
  const report: RestoreReport = { path, restored: 0, present: 0, settings: [] };
  try {
    await checkBackup(backup, context.signal);
    report.settings = await restoreConfigFiles(dependencies, backup);
    await archive.repair({ parsesRows: true });
    acceptNewChain(archive.database);
    const lastBefore = lastSeq(archive.database);
    const merge = createMerger(dependencies, backup);
    for await (const page of entryPages(backup, context.signal)) {
      const added = archive.database.transaction('quick', () => page.filter(merge).length);
      report.restored += added;
      report.present += page.length - added;
      context.progress({ done: report.restored + report.present });
    }
    // Into an empty archive the entries have come back in their own order.
    if (lastBefore > 0) await placeByDate(archive.database, lastBefore);
  } finally {
    backup.close();
    archive.changed.emit();
  }
  archive.database.sync();
  // Restored tombstones may refer to records in another machine's chain.
  if (report.settings.includes(basename(paths.evidence.tombstones)))
    await acceptUnrecordedLines(paths, archive.database);
  // The saved files may have moved since the backup, or have other paths on this machine.
  await dependencies.reindex({ acceptsChanges: false }, context);
  await archive.backup.update();
  context.log.info('archive.restored', { restored: report.restored, present: report.present });
  return report;
}

/** Given a folder, this picks the latest backup in it. */
async function chooseBackup(path: string, isDefault: boolean): Promise<string> {
  requireAbsolute(path);
  const stats = isDefault && !existsSync(path) ? undefined : await stat(path);
  if (stats?.isFile()) return path;
  const names = stats?.isDirectory()
    ? (await readdir(path)).filter((name) => name.endsWith(backupExtension))
    : [];
  const dated = await Promise.all(
    names.map(async (name) => ({ name, at: (await stat(join(path, name))).mtimeMs })),
  );
  const [latest] = dated.sort((a, b) => b.at - a.at);
  if (latest) return join(path, latest.name);
  throw new HubError('not_found', 'There is no backup there. Give the file that "smrthub backup" wrote.');
}
