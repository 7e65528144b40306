import type { SaveCounts } from '../retention/records.ts';
import { plural } from '../text/measures.ts';
import { readableTime } from '../text/time.ts';
import { facts, type Html, html, page, table } from './html.ts';
import type { ReportKind } from './options.ts';
import {
  contentsSection,
  introduction,
  notIncluded,
  privacySection,
  proofSection,
  type ReportFacts,
  rulesSections,
  signatureStatus,
  storageSection,
  verdict,
  verificationSection,
} from './report-sections.ts';

export const reports: Record<ReportKind, { path: string; write(given: ReportFacts): string }> = {
  support: { path: 'review/report.html', write: (given) => page('Support report', support(given)) },
  legal: { path: 'review/legal-report.html', write: (given) => page('Legal report', legal(given)) },
  compliance: {
    path: 'review/compliance-report.html',
    write: (given) => page('Compliance report', compliance(given)),
  },
};

function support(given: ReportFacts): Html {
  const { system, logProblems, files, manifest } = given;
  const faults = system?.checks.filter(({ status }) => status !== 'ok') ?? [];
  const crashes = files.filter(({ path }) => /^diagnostics\/.*crash-/.test(path)).length;
  const total = (...wanted: string[]): number =>
    logProblems.reduce((sum, { severity, count }) => sum + (wanted.includes(severity) ? count : 0), 0);
  const { platform, osVersion, architecture } = system?.environment ?? {};
  const has = (category: string): boolean => Boolean(manifest.categories?.includes(category as never));
  return html`${introduction(given, 'This says how SmrtHub was doing, for whoever helps to put it right.')}
<h2>In short</h2>
${facts([
  ['Computer', system && `${platform} ${osVersion}, ${architecture}`],
  ['Parts that need attention', system && verdict(faults.length === 0, String(faults.length || 'None'))],
  ['Crashes', has('diagnostics') && verdict(crashes === 0, String(crashes || 'None'))],
  [
    'In the logs',
    has('logs') && `${plural(total('error', 'fatal'), 'error')} and ${plural(total('warn'), 'warning')}`,
  ],
])}
<h2>What needs attention</h2>
${table(
  ['Part', 'What is wrong', 'What to do'],
  faults.map(({ name, detail, fix }) => [name, detail, fix]),
  system ? 'Nothing.' : notIncluded,
)}
<h2>The most frequent warnings and errors</h2>
${table(
  ['Event', 'Kind', 'Times', 'Last seen'],
  logProblems
    .slice(0, 15)
    .map(({ event, severity, count, lastUtc }) => [
      event,
      severity === 'warn' ? 'warning' : severity,
      count,
      readableTime(lastUtc),
    ]),
)}
${storageSection(given)}${privacySection(given)}${contentsSection(given)}`;
}

function legal(given: ReportFacts): Html {
  return html`${introduction(given, 'This says how long SmrtHub keeps what was saved, what is on legal hold, and whether the saved files are as they were.')}
${rulesSections(given)}${verificationSection(given)}${privacySection(given)}${proofSection(given)}${contentsSection(given)}`;
}

function compliance(given: ReportFacts): Html {
  const {
    snapshot,
    snapshotCheck,
    manifest: { retentionEvidence: evidence },
  } = given;
  const answer = (isGood: boolean | undefined): Html =>
    verdict(isGood, isGood ? 'Yes' : isGood === false ? 'No' : 'Unknown');
  /** Combines answers: No if any is false, Yes if all are true, and otherwise Unknown. */
  const ofAll = (answers: (boolean | undefined)[] = []): Html =>
    answer(
      answers.includes(false) ? false : answers.length > 0 && !answers.includes(undefined) ? true : undefined,
    );
  // An earlier check, or one whose signature fails, answers nothing about the files as they are now.
  const isSound = evidence?.isCurrent && (evidence.signatureVerified || !evidence.signatureIncluded);
  const totals = isSound ? evidence.totals : undefined;
  const volumes = snapshot?.volumes;
  const isLow = (id: string): boolean =>
    Boolean(snapshot?.issues.some(({ code, spaceId }) => code === 'low-space' && spaceId === id));
  const folders = snapshot && [
    ...snapshot.volumes.map(({ permissions }) => permissions),
    ...snapshot.ownFolders,
  ];
  return html`${introduction(given, 'This says whether the controls over saved files were working. "Unknown" means that SmrtHub could not tell; it is not a pass.')}
<h2>Controls</h2>
${table(
  ['Question', 'Answer'],
  [
    [
      'Is every disk encrypted?',
      ofAll(volumes?.map(({ encryption: { state } }) => (state === 'unknown' ? undefined : state === 'on'))),
    ],
    [
      'Does every disk have room?',
      ofAll(volumes?.map(({ freeBytes, spaceId }) => (freeBytes === null ? undefined : !isLow(spaceId)))),
    ],
    [
      'Are the permissions unchanged?',
      ofAll(folders?.map(({ state }) => (state === 'unknown' ? undefined : state === 'unchanged'))),
    ],
    [
      'Are the saved files and their records intact?',
      answer(totals && isIntact(evidence?.errorCount ?? 0, totals)),
    ],
    ['Is everything past its time gone, or on hold?', answer(totals && totals.outsideRetention === 0)],
    ['Signature of the storage check', signatureStatus(snapshotCheck?.verified, snapshotCheck?.error)],
  ],
)}
${storageSection(given)}${verificationSection(given)}${rulesSections(given)}${privacySection(given)}${proofSection(given)}${contentsSection(given)}`;
}

function isIntact(errors: number, { changesAccepted, filesNotChecked }: SaveCounts): boolean | undefined {
  if (errors + changesAccepted > 0) return false;
  return filesNotChecked === 0 || undefined;
}
