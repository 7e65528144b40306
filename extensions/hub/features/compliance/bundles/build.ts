import { join } from 'node:path';
import type { SignatureCheck } from '#core/guard/snapshot.ts';
import { createRedactor } from '#core/redaction/redactor.ts';
import { type ChangedFile, summariseRetention } from '#core/retention/records.ts';
import { parseJson } from '#core/support/log-lines.ts';
import {
  byPath,
  integrityFiles,
  type ListedFile,
  type Manifest,
  type ManifestDraft,
  snapshotPath,
} from '#core/support/manifest.ts';
import type { BundleOptions, LogFilter } from '#core/support/options.ts';
import type { ReportFacts } from '#core/support/report-sections.ts';
import { reports } from '#core/support/reports.ts';
import { sha256 } from '../../../base/digest.ts';
import { jsonText } from '../../../base/fs/records.ts';
import { packageVersion } from '../../../base/installation.ts';
import { findIdentity } from '../signing/certificates.ts';
import { signManifest } from '../signing/signed-manifest.ts';
import { fingerprintOf, signingKey } from '../signing/signing-key.ts';
import type { JobContext } from '../worker/client.ts';
import { createCollection } from './collection.ts';
import { composeLogPage } from './log-viewer.ts';
import { sanitiseName, sanitiseRecord } from './sanitise.ts';
import { readSensitiveValues } from './sensitive-values.ts';
import { filesBelow, isOfModule, logFiles, type SourceFile } from './sources.ts';
import { type StagedEntry, writeZip } from './zip/writer.ts';

/** The records that the hub reads for a bundle before it starts the worker. */
export interface HubRecords {
  /** The content of each record, keyed by its path in the bundle. */
  texts: Record<string, string>;
  snapshotCheck?: SignatureCheck;
  retentionCheck?: SignatureCheck;
  enforced?: boolean;
  holdsProblem?: string;
  /** From the verification that was made for this bundle. It is absent if none was, or if that one failed. */
  changedFiles?: ChangedFile[];
  errors: string[];
}

export interface BundleRequest extends HubRecords {
  staging: string;
  kind: 'support' | 'compliance';
  options: BundleOptions;
  filter: LogFilter;
  generatedUtc: string;
}

export interface BuiltBundle {
  file: string;
  bytes: number;
  sha256: string;
  totalFiles: number;
  manifest: Manifest;
  manifestSha256: string;
  snapshot?: ReportFacts['snapshot'];
}

const retentionFolder = 'system-info/retention/';
const reservedBytes = 16 * 1024;

export async function buildBundle(request: BundleRequest, context: JobContext): Promise<BuiltBundle> {
  const { paths, progress } = context;
  const { staging, options, filter, texts } = request;
  const { evidence } = paths;
  const key = options.sign ? signingKey(evidence) : undefined;
  const identity = options.certificate ? findIdentity(evidence, options.certificate) : undefined;
  const sensitive = readSensitiveValues(paths, context.key);
  sensitive.secrets.push(options.password ?? '');
  const [redactor, raw] = [createRedactor(options.redact, sensitive), createRedactor([], sensitive)];

  const sources = await findSources(request, context);
  const total = sources.reduce((sum, [, { bytes }]) => sum + bytes, 0) * (options.rawPreview ? 2 : 1);
  const maxBytes = (options.maxMegabytes ?? Number.POSITIVE_INFINITY) * 1024 * 1024 - reservedBytes;
  const collection = createCollection(staging, maxBytes, total, progress);
  collection.errors.push(...request.errors.map(redactor.text));
  if (!sensitive.clips)
    collection.errors.push('The archive could not be read, so the logs were not searched for copied text.');
  progress({ done: 0, total });

  const clean = Object.fromEntries(
    Object.entries(texts).map(([path, text]) => [path, sanitiseRecord(text, redactor)]),
  );
  const isVerbatim = (path: string): boolean | undefined =>
    path in texts ? clean[path] === texts[path] : undefined;
  if (request.snapshotCheck) {
    // The signature covers the original record, so it matches the copy only if redaction changed nothing.
    const check = {
      ...redactor.value(request.snapshotCheck),
      copyIsVerbatim: clean[snapshotPath] === texts[snapshotPath],
    };
    clean['system-info/storage-guard-verification.json'] = jsonText(check);
  }
  for (const [path, text] of Object.entries(clean)) await collection.addText(path, text);
  const named = sources.map(([folder, source]) => ({
    path: folder + sanitiseName(source.name, redactor),
    source,
    filter: folder === 'logs/' ? filter : undefined,
  }));
  for (const { path, source, filter } of named)
    await collection.addFile(path, source, redactor, filter, path.startsWith(retentionFolder));
  if (options.htmlLog)
    await collection.addText(
      'logs/logs.html',
      (await composeLogPage(paths, filter, createRedactor(options.redact, sensitive))).page,
      true,
    );
  if (options.rawPreview) {
    for (const [path, text] of Object.entries(texts))
      await collection.addText(`raw-preview/${path}`, sanitiseRecord(text, raw), true);
    for (const { path, source, filter } of named)
      await collection.addFile(`raw-preview/${path}`, source, raw, filter);
  }

  const record = <Value>(path: string): Value | undefined =>
    parseJson(clean[path] ?? '') as Value | undefined;
  const hasRetention = Object.keys(clean).some((path) => path.startsWith(retentionFolder));
  const retentionEvidence = hasRetention
    ? summariseRetention(
        record(`${retentionFolder}retention-verification.json`),
        {
          signed: `${retentionFolder}retention-verification.sig` in clean,
          check: redactor.value(request.retentionCheck),
          isCurrent: request.changedFiles !== undefined,
        },
        (file) => isVerbatim(retentionFolder + file),
      )
    : undefined;
  const snapshotCheck = record<SignatureCheck>('system-info/storage-guard-verification.json');
  const changedFiles = redactor.value(request.changedFiles);
  const { counts } = redactor;
  const draft: ManifestDraft = {
    kind: request.kind,
    generatedUtc: request.generatedUtc,
    appVersion: packageVersion(),
    categories: options.categories,
    filter,
    redaction: {
      classes: options.redact,
      counts,
      total: Object.values(counts).reduce((sum, count) => sum + count),
      rawPreview: options.rawPreview,
    },
    errors: collection.errors,
    retentionEvidence,
  };
  const listed = (): ListedFile[] =>
    (options.deterministic ? collection.staged.toSorted(byPath) : collection.staged).map(
      ({ path, bytes, sha256, truncated }) => ({ path, bytes, sha256, truncated }),
    );
  const facts: ReportFacts = {
    manifest: draft,
    files: listed(),
    signer: key && fingerprintOf(key),
    system: record('system-info/system-info.json'),
    snapshot: record(snapshotPath),
    snapshotCheck,
    policies: record<ReportFacts>(`${retentionFolder}retention-policy.json`)?.policies,
    holds: record<ReportFacts>(`${retentionFolder}legal-holds.json`)?.holds,
    enforced: request.enforced,
    changedFiles,
    holdsProblem: request.holdsProblem && redactor.text(request.holdsProblem),
    health: record(`${retentionFolder}retention-health.json`),
    logProblems: collection.logProblems(),
  };
  for (const kind of options.reports)
    await collection.addText(reports[kind].path, writeReport(reports[kind].write, facts));

  const { manifest, contents } = signManifest(draft, listed(), key, identity);
  for (const [path, content] of Object.entries(contents)) await collection.addText(path, content);
  const entries = options.deterministic
    ? collection.staged
        .toSorted(byPath)
        .map((entry): StagedEntry => ({ ...entry, modified: new Date(1980, 0, 1) }))
    : collection.staged;
  const file = join(staging, 'bundle.zip');
  const zip = await writeZip(file, entries, options.password);
  return {
    file,
    ...zip,
    totalFiles: entries.length,
    manifest,
    manifestSha256: sha256(contents[integrityFiles.manifest] ?? ''),
    snapshot: facts.snapshot,
  };
}

/**
 * Lists the files to include, each with its folder in the bundle. They are in order of priority, because the
 * size cap drops the last ones first.
 */
async function findSources(
  { options: { categories }, filter }: BundleRequest,
  { paths }: JobContext,
): Promise<(readonly [string, SourceFile])[]> {
  const { evidence } = paths;
  const into = (folder: string, files: SourceFile[]): (readonly [string, SourceFile])[] =>
    files.map((file) => [folder, file]);
  const isRecent = ({ modified }: SourceFile): boolean =>
    modified.toISOString() >= (filter.startUtc ?? '') && modified.toISOString() <= filter.endUtc;
  const retention = categories.includes('systemInfo')
    ? await filesBelow(join(evidence.systemInfo, 'retention'))
    : [];
  const diagnostics = categories.includes('diagnostics') ? await filesBelow(evidence.diagnostics) : [];
  return [
    ...into(
      retentionFolder,
      retention.filter(({ name }) => name.startsWith('providers/') || name.endsWith('.ndjson')),
    ),
    ...into(
      'diagnostics/',
      diagnostics.filter((file) => isRecent(file) && isOfModule(file, filter)),
    ),
    ...into('logs/', categories.includes('logs') ? await logFiles(paths, filter) : []),
  ];
}

/**
 * A record that was tampered with may have any shape and make the report throw. The report is then written
 * without the signed records, whose signature check already shows the tampering.
 */
function writeReport(write: (facts: ReportFacts) => string, facts: ReportFacts): string {
  try {
    return write(facts);
  } catch {
    return write({
      ...facts,
      snapshot: undefined,
      manifest: { ...facts.manifest, retentionEvidence: undefined },
    });
  }
}
