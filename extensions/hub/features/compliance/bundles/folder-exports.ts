import { mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { ExportResult } from '#core/protocol/methods/evidence.ts';
import type { ParsedParams } from '#core/protocol/methods.ts';
import { summariseRetention } from '#core/retention/records.ts';
import { parseJson } from '#core/support/log-lines.ts';
import type { ManifestDraft } from '#core/support/manifest.ts';
import { provenancePage } from '#core/support/provenance.ts';
import type { NotifyUser } from '../../../base/feature.ts';
import { publish } from '../../../base/fs/drafts.ts';
import { jsonText, readIfPresent } from '../../../base/fs/records.ts';
import type { CallContext } from '../../../base/handlers.ts';
import { packageVersion } from '../../../base/installation.ts';
import type { LoggerFactory } from '../../../base/logs/logger.ts';
import type { Paths } from '../../../base/paths.ts';
import type { Desktop } from '../../../platform/desktop/desktop.ts';
import type { Archive } from '../../../store/archive/archive.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import type { Retention } from '../retention/retention.ts';
import { type Contents, writeSignedFolder } from '../signing/signed-manifest.ts';
import { signingKey } from '../signing/signing-key.ts';
import { announceExport, exportFolder } from './destination.ts';
import { readHubRecords } from './hub-records.ts';
import { accountName } from './sensitive-values.ts';
import { filesBelow } from './sources.ts';
import { fileTimestamp, numberedNames, withStagingFolder } from './staging.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  archive: Archive;
  desktop: Desktop;
  retention: Retention;
  logger: LoggerFactory;
  notifyUser: NotifyUser;
}

// These exports go to a lawyer or an auditor unredacted, because redaction would break the records' signatures.

export async function exportRetentionEvidence(
  dependencies: Dependencies,
  { out, operator, announce }: ParsedParams<'retention.export'>,
  context: CallContext,
): Promise<ExportResult> {
  const folder = exportFolder(dependencies, 'Legal', out);
  const { changedFiles } = await dependencies.retention.verify(context);
  const { texts, retentionCheck, errors } = readHubRecords(
    dependencies.paths,
    dependencies.settings,
    ['systemInfo'],
    [],
    dependencies.archive.database.key(),
  );
  const contents: Contents = Object.fromEntries(
    Object.entries(texts).flatMap(([path, text]) =>
      path.endsWith('system-info.json') ? [] : [[basename(path), text]],
    ),
  );
  if (changedFiles.length > 0) contents['changed-files.json'] = jsonText({ formatVersion: 1, changedFiles });
  contents['tombstones.ndjson'] = readIfPresent(dependencies.paths.evidence.tombstones) ?? '';
  for (const { name, file } of await filesBelow(dependencies.paths.evidence.providerLogs, 'providers/'))
    contents[name] = readIfPresent(file) ?? '';
  const retentionEvidence = summariseRetention(parseJson(String(contents['retention-verification.json'])), {
    signed: 'retention-verification.sig' in contents,
    check: retentionCheck,
    isCurrent: true,
  });
  const exported = await writeFolder(
    dependencies,
    folder,
    '',
    { kind: 'retention-evidence', operator, errors, retentionEvidence },
    contents,
  );
  if (announce) await announceExport(dependencies, 'Retention evidence exported', exported.path);
  return exported;
}

export async function exportProvenance(
  dependencies: Dependencies,
  { id, out, announce }: ParsedParams<'support.provenance'>,
  context: CallContext,
): Promise<ExportResult> {
  const folder = exportFolder(dependencies, 'Legal', out);
  const provenance = await dependencies.retention.provenance(id, context);
  const contents = { 'provenance.json': jsonText(provenance), 'provenance.html': provenancePage(provenance) };
  const exported = await writeFolder(
    dependencies,
    folder,
    `provenance-${id.replace(/\W/g, '')}-`,
    { kind: 'provenance' },
    contents,
  );
  if (announce) await announceExport(dependencies, 'Provenance exported', exported.path);
  return exported;
}

function writeFolder(
  dependencies: Dependencies,
  out: string,
  prefix: string,
  about: Omit<ManifestDraft, 'generatedUtc' | 'appVersion'>,
  contents: Contents,
): Promise<ExportResult> {
  return withStagingFolder(out, async (staging) => {
    const [now, folder] = [Date.now(), join(staging, 'export')];
    const draft = {
      ...about,
      generatedUtc: new Date(now).toISOString(),
      appVersion: packageVersion(),
      operator: about.operator ?? accountName(),
    };
    await mkdir(folder, { mode: 0o700 });
    await writeSignedFolder(folder, draft, contents, signingKey(dependencies.paths.evidence));
    const path = await publish(folder, out, numberedNames(prefix + fileTimestamp(now)));
    dependencies
      .logger('support-bundle')
      .info('export.completed', { kind: about.kind, files: Object.keys(contents).length });
    return { path, files: [path] };
  });
}
