import { describeVolume, type SignatureCheck, type Snapshot } from '../guard/snapshot.ts';
import type { Check } from '../protocol/state.ts';
import type { RedactionKind } from '../redaction/patterns.ts';
import type { ChangedFile, RetentionHealth } from '../retention/records.ts';
import { describeScope, type Hold, type Policy } from '../retention/rules.ts';
import { formatBytes, plural } from '../text/measures.ts';
import { readableTime } from '../text/time.ts';
import { facts, type Html, html, table } from './html.ts';
import type { ListedFile, ManifestDraft } from './manifest.ts';

/** The redacted data that reports are made from. A field is absent when the bundle does not include it. */
export interface ReportFacts {
  manifest: ManifestDraft;
  files: ListedFile[];
  signer?: string;
  system?: { environment: Record<string, string | number>; checks: Check[] };
  snapshot?: Snapshot;
  snapshotCheck?: SignatureCheck;
  policies?: Policy[];
  holds?: Hold[];
  holdsProblem?: string;
  enforced?: boolean;
  health?: RetentionHealth;
  /** With their paths, which the stored verification lacks. */
  changedFiles?: ChangedFile[];
  /** Warnings and errors in the logs, the most frequent first. */
  logProblems: { event: string; severity: string; count: number; lastUtc: string }[];
}

export const notIncluded = 'This bundle does not include that.';

const kindNames: Record<RedactionKind, string> = {
  pii: 'Personal details, such as e-mail addresses and card numbers',
  credentials: 'Passwords and other credentials',
  tokens: 'Access tokens',
  paths: 'Names of files and folders',
  hostInfo: 'Names of computers and sites',
  netInfo: 'Network addresses',
  keys: 'Keys and signing secrets',
  content: 'Copied text',
};

const changeNames: Record<ChangedFile['change'], string> = {
  edited: 'Edited',
  missing: 'Moved or deleted',
  unreadable: 'Could not be read',
};

export function verdict(isGood: boolean | undefined, words: string): Html {
  return html`<b class="${isGood ? 'good' : isGood === false ? 'bad' : 'warn'}">${words}</b>`;
}

export function signatureStatus(verified: boolean | undefined, error?: string): Html {
  return verdict(
    verified,
    verified ? 'Valid' : verified === false ? `Not valid. ${error ?? ''}` : 'Not included',
  );
}

export function introduction(
  { manifest: { generatedUtc, appVersion, filter, redaction } }: ReportFacts,
  purpose: string,
): Html {
  const from = filter?.startUtc ? `from ${readableTime(filter.startUtc)} ` : '';
  return html`<p class="muted">Made on ${readableTime(generatedUtc)} by SmrtHub ${appVersion}. Logs ${from}until ${readableTime(filter?.endUtc)}.</p>
<p>${purpose}</p>
${redaction?.rawPreview && html`<p>${verdict(false, 'The folder raw-preview holds copies that were not redacted. Take care whom you send this to.')}</p>`}`;
}

export function storageSection({ snapshot }: ReportFacts): Html {
  const volumes = snapshot?.volumes.map(
    (volume, at) =>
      html`<h3>Space ${at + 1} <code class="muted">${volume.spaceId}</code></h3>${facts(describeVolume(volume))}`,
  );
  const spaceOf = (id?: string): string =>
    id ? `Space ${(snapshot?.volumes.findIndex(({ spaceId }) => spaceId === id) ?? 0) + 1}: ` : '';
  return html`<h2>Storage</h2><p>${snapshot ? `A space is a folder that SmrtHub saves into. Checked on ${readableTime(snapshot.generatedUtc)}.` : notIncluded}</p>
${snapshot?.issues.map(({ spaceId, message }) => html`<p>${verdict(false, spaceOf(spaceId) + message)}</p>`)}${volumes}`;
}

export function rulesSections({ policies, holds, holdsProblem, enforced }: ReportFacts): Html {
  const policyRows = policies?.map((policy) => [
    html`<code>${policy.id}</code>`,
    describeScope(policy),
    plural(policy.days, 'day'),
  ]);
  const holdRows = holds?.map((hold) => [
    html`<code>${hold.id}</code>`,
    describeScope(hold),
    readableTime(hold.placedUtc),
    hold.releasedUtc ? `Released ${readableTime(hold.releasedUtc)}` : verdict(true, 'In force'),
  ]);
  return html`<h2>Retention policies</h2>
${policies && html`<p>${enforced ? 'Enforcement is on: saves past their time are moved to the trash.' : 'Enforcement is off: no saved file is removed.'}</p>`}
${table(['Policy', 'Applies to', 'Kept for'], policyRows ?? [], policies ? 'There is no policy, so saves are kept for good.' : notIncluded)}
<h2>Legal holds</h2><p>What a hold covers is not removed by a policy, does not expire, and cannot be erased in SmrtHub.</p>
${holdsProblem && html`<p>${verdict(false, holdsProblem)}</p>`}
${table(['Hold', 'Covers', 'Placed', 'State'], holdRows ?? [], holds ? 'The ledger has no hold.' : notIncluded)}`;
}

export function verificationSection({
  manifest: { retentionEvidence: evidence },
  health,
  changedFiles = evidence?.changedFiles,
}: ReportFacts): Html {
  if (!evidence?.verificationId)
    return html`<h2>Latest check of the saved files</h2><p class="muted">${notIncluded}</p>`;
  const rows = evidence.providers?.map((found) => [
    html`${found.provider}<br><span class="muted">${found.notes.join(' ')}</span>`,
    found.insideRetention,
    found.outsideRetention,
    found.legalHoldMatches,
    `${found.filesChanged + found.filesMissing} of ${found.filesChecked}`,
  ]);
  const { errorCount = 0, warningCount = 0, copyIsVerbatim, isCurrent, totals } = evidence;
  const changes = changedFiles?.map(({ id, path, change, accepted }) => [
    html`<code>${id}</code>`,
    path,
    `${changeNames[change]}${accepted ? ', and accepted since with reindex' : ''}`,
  ]);
  const rulesHash = (file: string, hash?: string, isVerbatim?: boolean): Html =>
    html`<code>${hash}</code>${isVerbatim === false && html`<br>Private details were taken out of this bundle's ${file}, so that copy has another hash. This is not a sign of tampering: the manifest lists the copy's own hash. For the exact file, ask the sender for an export of the retention evidence.`}`;
  return html`<h2>Latest check of the saved files</h2>
${!isCurrent && html`<p>${verdict(undefined, 'The files were not checked for this report.')} What follows is an earlier check, and they may have changed since.</p>`}
${facts([
  ['Checked on', readableTime(evidence.generatedUtc)],
  [
    'What was checked',
    totals &&
      `The chain of records, and the SHA-256 of ${plural(totals.filesChecked, 'saved file')} in all spaces`,
  ],
  [
    'Not checked',
    totals &&
      `${plural(totals.filesNotChecked, 'saved file')}: offline, only in the cloud, or without a recorded hash`,
  ],
  [
    'Result',
    verdict(
      errorCount > 0 ? false : (warningCount === 0 && isCurrent) || undefined,
      `${plural(errorCount, 'error')}, ${plural(warningCount, 'warning')}`,
    ),
  ],
  [
    'Its signature',
    signatureStatus(
      evidence.signatureIncluded ? evidence.signatureVerified : undefined,
      evidence.signatureError,
    ),
  ],
  [
    'Later checks that could not finish',
    health?.lastError && `${health.consecutiveFailures}. ${health.lastError}`,
  ],
  ['Reference', html`<code>${evidence.verificationId}</code>`],
  [
    'SHA-256 of the policies then',
    rulesHash('retention-policy.json', evidence.policySha256, copyIsVerbatim?.policies),
  ],
  [
    'SHA-256 of the holds then',
    rulesHash('legal-holds.json', evidence.legalHoldsSha256, copyIsVerbatim?.holds),
  ],
])}<p></p>
${table(['Storage', 'Within their time', 'Past their time', 'On hold', 'Files changed or missing'], rows ?? [], 'The setting retention.providers lists no space here. The result above is of all spaces.')}
${changes && html`<h3>Files changed since they were saved</h3>${table(['Save', 'File', 'Change'], changes)}`}`;
}

export function privacySection({ manifest: { redaction } }: ReportFacts): Html {
  const isOn = (kind: string): boolean =>
    kind === 'keys' || kind === 'content' || Boolean(redaction?.classes.includes(kind as never));
  const rows = Object.entries(kindNames).map(([kind, name]) => [
    name,
    isOn(kind) ? `${redaction?.counts[kind as RedactionKind]} removed` : verdict(false, 'Left in, by choice'),
  ]);
  return html`<h2>What was taken out</h2><p>Saved files and the history of copies are never in a bundle. From the rest, SmrtHub removed what it recognised:</p>
${table(['Kind of data', 'In this bundle'], rows)}`;
}

export function contentsSection({ manifest: { errors = [] }, files }: ReportFacts): Html {
  const rows = files.map(({ path, bytes, sha256 }) => [
    path,
    formatBytes(bytes),
    html`<code>${sha256}</code>`,
  ]);
  return html`${errors.length > 0 && html`<h2>What is left out</h2><ul>${errors.map((error) => html`<li>${error}</li>`)}</ul>`}
<details><summary>The ${plural(files.length, 'file')} collected, with their SHA-256 fingerprints</summary>${table(['File', 'Size', 'SHA-256'], rows)}</details>`;
}

export function proofSection({ signer }: ReportFacts): Html {
  if (!signer)
    return html`<h2>Can this be trusted?</h2><p>${verdict(false, 'This bundle is not signed.')} Anyone could have changed it.</p>`;
  return html`<h2>Can this be trusted?</h2>
<p>The bundle is signed. Ask its sender for their public key by another way than the bundle came, then run <code>smrthub verify BUNDLE --key KEY</code>. The key's fingerprint should be <code>${signer}</code>.</p>
<p>A valid signature shows that nothing has changed since that key signed it. It does not show that the computer's clock was right, or that whoever controls the computer left the records alone beforehand.</p>`;
}
