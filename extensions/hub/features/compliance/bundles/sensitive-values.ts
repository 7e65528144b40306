import { existsSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { createKnownClips, type KnownClips } from '#core/redaction/clip-matcher.ts';
import type { Known } from '#core/redaction/redactor.ts';
import type { Paths } from '../../../base/paths.ts';
import { readArchive } from '../../../store/archive/read-only.ts';
import { textOf } from '../guard/volume-probe.ts';

const secretVariable = /(?:(?<!HOT)KEY|TOKEN|SECRET|PASSWORD|PASSWD|CREDENTIALS?)(?:_|\d*$)/i;
const [maxClipCharacters, maxCharacters] = [65_536, 8_000_000];

/** This user's own secrets and names. The files are read as text, so that a damaged one still gives up its secrets. */
function knownSecrets(paths: Paths): Known {
  const { evidence } = paths;
  const files = [
    evidence.secrets,
    evidence.signingKey,
    paths.config('hub', 'bridge-token'),
    join(paths.run, 'window-token'),
  ];
  const stored = files.flatMap((path) => textOf(path).match(/[\w+/-]{32,}={0,2}/g) ?? []);
  // A provider's profile may name any variable as the home of its key.
  const profiles = textOf(join(evidence.config, 'cloud-providers', 'cloud-providers-config.json'));
  const variables = Object.entries(process.env).filter(
    ([name]) =>
      (secretVariable.test(name) && !/^SMRTHUB_(?:GUARD|PRIVACY)_/.test(name)) ||
      profiles.includes(JSON.stringify(name)),
  );
  return {
    secrets: [
      ...stored,
      ...stored.map((secret) => Buffer.from(secret, 'base64').toString('hex')),
      ...variables.map(([, value = '']) => value),
    ],
    hostNames: [...new Set([hostname(), hostname().split('.')[0] ?? ''])],
    userNames: [accountName()],
  };
}

/** Also the newest clips, which no log should hold in the first place. Undefined `clips` means the archive cannot be read. */
export function knownWithClips(paths: Paths): Known {
  return { ...knownSecrets(paths), clips: readClips(paths) };
}

export function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    return '';
  }
}

function readClips(paths: Paths): KnownClips | undefined {
  const clips = createKnownClips();
  if (!existsSync(paths.archive)) return clips;
  try {
    const database = readArchive(paths);
    for (let [before, characters] = [Number.MAX_SAFE_INTEGER, 0]; characters < maxCharacters; ) {
      const page = database.all<{ seq: number; words: string }>(
        `SELECT seq, title || char(10) || substr(text, 1, ?) || char(10) || substr(coalesce(recognisedText, ''), 1, ?) AS words
         FROM entries JOIN contents USING (seq) WHERE seq < ? ORDER BY seq DESC LIMIT 20`,
        maxClipCharacters,
        maxClipCharacters,
        before,
      );
      if (page.length === 0) break;
      for (const { seq, words } of page) {
        clips.add(words);
        [before, characters] = [seq, characters + words.length];
      }
    }
    database.close();
    return clips;
  } catch {
    return undefined;
  }
}
