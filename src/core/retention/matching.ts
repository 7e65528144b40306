import { canonicalSite, hostOf, type Source } from '../clips/source.ts';
import { anyTypeNames, canonicalType, type Typed, wholeTypeNames } from '../clips/type-names.ts';
import { nameKey } from '../saving/names.ts';
import { dayMs } from '../text/time.ts';
import type { Hold, Policy } from './rules.ts';

/** The fields of an archive entry that policies and holds are matched against. */
export interface Subject extends Typed {
  id: string;
  at: number;
  space: string | null;
  /** The folders that its files are in or were saved in. */
  folders?: string[];
}

/** A hold, with what its space and entries stood for when it was placed. Names and ids can change; these do not. */
export interface ResolvedHold extends Hold {
  spaceId?: string;
  /** Everywhere that the space's folder has been. */
  folders?: string[];
  /** The SHA-256 of each file of its entries. */
  digests?: string[];
}

interface Occasion {
  at: number;
  source: Source;
}

export function covers(hold: ResolvedHold, subject: Subject): boolean {
  const { from, until, source, type } = hold;
  return (
    !hold.releasedUtc &&
    isListed(hold, subject) &&
    isInSpace(hold, subject) &&
    (!type || anyTypeNames(subject).has(canonicalType(type))) &&
    occasionsOf(subject).some(
      (occasion) =>
        (!from || occasion.at >= Date.parse(from)) &&
        (!until || occasion.at <= Date.parse(until)) &&
        (!source || isFrom(source, occasion.source)),
    )
  );
}

/**
 * When a save's time is up, and by which policy. Each occasion on which it was saved counts by itself, under the
 * longest policy that matches. Undefined means that it is kept for good.
 */
export function endOfRetention(
  policies: Policy[],
  subject: Subject,
): { policy: Policy; dueAt: number } | undefined {
  const fitting = policies
    .filter(({ space }) => !space || nameKey(space) === nameKey(subject.space ?? ''))
    .filter(({ type }) => !type || wholeTypeNames(subject).has(canonicalType(type)))
    .sort((a, b) => b.days - a.days);
  const ends = occasionsOf(subject).map((occasion) => {
    const policy = fitting.find(({ source }) => !source || isFrom(source, occasion.source));
    return policy && { policy, dueAt: occasion.at + policy.days * dayMs };
  });
  return ends.every((end) => end !== undefined) ? ends.sort((a, b) => b.dueAt - a.dueAt)[0] : undefined;
}

/** Ignores case, as the file systems of Windows and macOS do. Elsewhere that can only make a hold wider. */
export function isWithinFolder(path: string, folder: string): boolean {
  const key = (given: string): string => nameKey(`${given}/`).replace(/[\\/]+/g, '/');
  return key(path).startsWith(key(folder));
}

function occasionsOf(subject: Subject): Occasion[] {
  return [subject, ...subject.files.flatMap(({ again = [] }) => again)];
}

function isListed({ entries, digests = [] }: ResolvedHold, { id, files }: Subject): boolean {
  return !entries || entries.includes(id) || files.some(({ sha256 }) => sha256 && digests.includes(sha256));
}

function isInSpace({ space, folders }: ResolvedHold, subject: Subject): boolean {
  if (!space && !folders) return true;
  if (space && nameKey(space) === nameKey(subject.space ?? '')) return true;
  return Boolean(subject.folders?.some((path) => folders?.some((folder) => isWithinFolder(path, folder))));
}

/** Matches an app by its name, or a site together with its subdomains. */
function isFrom(wanted: string, { app, path }: Source): boolean {
  const site = canonicalSite(wanted);
  return nameKey(app) === nameKey(wanted) || (site !== '' && `.${hostOf(path)}`.endsWith(`.${site}`));
}
