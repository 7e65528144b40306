import type { Source } from '../clips/source.ts';
import type { SavedFile } from '../entries.ts';
import type { Tombstone } from '../retention/records.ts';
import { readableTime } from '../text/time.ts';
import { facts, html, page, table } from './html.ts';
import { verdict } from './report-sections.ts';

export type FileState = 'unchanged' | 'changed' | 'missing' | 'unreadable' | 'unhashed' | 'online-only';

export interface Provenance {
  formatVersion: 1;
  id: string;
  generatedUtc: string;
  /** Null once the save has been erased. It never includes the save's text. */
  save: {
    title: string;
    type: string;
    savedUtc: string;
    space: string | null;
    source: Source;
    files: (SavedFile & { state: FileState })[];
    matchesRecord: boolean;
  } | null;
  /**
   * The save's records in the archive's hash chain. `linked` means that the hash follows from the previous
   * one, and `witnessed` that the encounter log holds the same hash.
   */
  records: {
    position: number;
    action: string;
    at: number;
    digest: string;
    previousHash: string;
    hash: string;
    linked: boolean;
    witnessed: boolean;
  }[];
  encounters: Record<string, unknown>[];
  holds: { id: string; name: string }[];
  tombstones: Tombstone[];
}

const states: Record<FileState, string> = {
  unchanged: 'As it was recorded',
  changed: 'Changed since',
  missing: 'Moved or deleted',
  unreadable: 'Could not be read',
  unhashed: 'Its content was not recorded',
  'online-only': 'Not checked: it is only in the cloud',
};
const actions: Record<string, string> = {
  save: 'Saved',
  erase: 'Erased',
  revise: 'Saved again, or a move, edit or deletion was accepted',
};

export function provenancePage({
  id,
  generatedUtc,
  save,
  records,
  encounters,
  holds,
  tombstones,
}: Provenance): string {
  const copiedAt = encounters.find((line) => typeof line.copiedAt === 'string')?.copiedAt as
    | string
    | undefined;
  const yesOrNo = (isSo: boolean): ReturnType<typeof verdict> => verdict(isSo, isSo ? 'Yes' : 'No');
  const files = save?.files.map(({ path, sha256, state }) => [
    path,
    sha256 ? html`<code>${sha256}</code>` : 'A folder',
    verdict(
      state === 'unhashed' || state === 'online-only' ? undefined : state === 'unchanged',
      states[state],
    ),
  ]);
  const steps = records.map(({ position, action, at, linked, witnessed }) => [
    readableTime(new Date(at).toISOString()),
    actions[action] ?? action,
    position,
    yesOrNo(linked),
    yesOrNo(witnessed),
  ]);
  const repeats = save?.files[0]?.again?.map(
    ({ at, source }) => `${readableTime(new Date(at).toISOString())}, from ${source.path || source.name}`,
  );
  const removal = tombstones.at(-1);
  return page(
    'Provenance of a save',
    html`<p class="muted">Save <code>${id}</code>, as it stood on ${readableTime(generatedUtc)}.</p>
${!save && html`<p>${removal ? `Retention policy ${removal.policyId} removed this save on ${readableTime(removal.removedUtc)}.` : 'This save is no longer in the archive.'} Only its records are left.</p>`}
${facts([
  ['Title', save?.title],
  ['Copied from', save && [...new Set([save.source.name, save.source.path].filter(Boolean))].join(', ')],
  ['App', save?.source.app],
  ['Copied on', readableTime(copiedAt)],
  ['Saved on', readableTime(save?.savedUtc)],
  ['Saved again', repeats?.join('; ')],
  ['Space', save?.space],
  ['Legal holds', save && (holds.map(({ name }) => name).join(', ') || 'None')],
  ['Matches its record', save && yesOrNo(save.matchesRecord)],
])}
<p class="muted">The source is what the copying program said about itself, or what was typed when saving.</p>
<h2>Files</h2>${table(['File', 'SHA-256', 'Now'], files ?? [])}
<h2>History</h2>${table(['When', 'What', 'Record', 'Follows the one before', 'Also in the encounter log'], steps)}`,
  );
}
