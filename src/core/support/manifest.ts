import type { DataClass } from '../redaction/patterns.ts';
import type { Counts } from '../redaction/redactor.ts';
import type { RetentionSummary } from '../retention/records.ts';
import type { Category, LogFilter } from './options.ts';

export const manifestVersion = '1.1';

export interface ListedFile {
  path: string;
  bytes: number;
  sha256: string;
  /** Older lines were left out to meet the size cap. */
  truncated?: true;
}

export interface Manifest {
  manifestVersion: typeof manifestVersion;
  kind: 'support' | 'compliance' | 'retention-evidence' | 'provenance';
  generatedUtc: string;
  appVersion: string;
  /** Who made an evidence or provenance export. */
  operator?: string;
  categories?: Category[];
  filter?: LogFilter;
  redaction?: { classes: DataClass[]; counts: Counts; total: number; rawPreview: boolean };
  /** What could not be collected. */
  errors?: string[];
  retentionEvidence?: RetentionSummary;
  /** Fingerprints of the keys that signed it. */
  signing: { ed25519: string; certificate?: string } | null;
  /** The files, in the same order as in the ZIP. */
  files: ListedFile[];
}

export type ManifestDraft = Omit<Manifest, 'manifestVersion' | 'signing' | 'files'>;

/** The files that let a verifier check the others, in the order they are made. The manifest does not list them. */
export const integrityFiles = {
  manifest: 'manifest.json',
  sums: 'SHA256SUMS',
  hash: 'manifest.sig',
  signature: 'manifest.ed25519',
  sumsSignature: 'SHA256SUMS.ed25519',
  publicKey: 'public-key.pem',
  certificate: 'certificate.pem',
  certificateSignature: 'manifest.cert.sig',
};

export const snapshotPath = 'system-info/storage-guard.json';

/** Formats checksums as `sha256sum` prints them. */
export function checksumLines(files: Pick<ListedFile, 'path' | 'sha256'>[]): string {
  return files.map(({ path, sha256 }) => `${sha256}  ${path}\n`).join('');
}

export function byPath(a: { path: string }, b: { path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

/** The fewest names that must have moved for `found` to come from `expected`. */
export function outOfOrder(expected: string[], found: string[]): string[] {
  const places = new Map(expected.map((name, place) => [name, place]));
  const listed = [...new Set(found)].filter((name) => places.has(name));
  interface Link {
    name: string;
    place: number;
    before?: Link;
  }
  // Patience sorting finds the longest increasing subsequence. Whatever is outside it has moved.
  const tails: Link[] = [];
  for (const name of listed) {
    const place = places.get(name) ?? 0;
    const length = tails.findLastIndex((tail) => tail.place < place) + 1;
    tails[length] = { name, place, before: tails[length - 1] };
  }
  const inOrder = new Set<string>();
  for (let link = tails.at(-1); link; link = link.before) inOrder.add(link.name);
  return listed.filter((name) => !inOrder.has(name));
}
