import { existsSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { type ClipMatcher, createClipMatcher } from '#core/redaction/clip-matcher.ts';
import type { SensitiveValues } from '#core/redaction/redactor.ts';
import type { Key } from '../../../base/encryption/key.ts';
import type { Paths } from '../../../base/paths.ts';
import { readArchive } from '../../../store/archive/read-only.ts';
import { readTextOrEmpty } from '../guard/volume-probe.ts';

const secretVariable = /(?:(?<!HOT)KEY|TOKEN|SECRET|PASSWORD|PASSWD|PASSPHRASE|CREDENTIALS?)(?:_|\d*$)/i;
const [maxClipCharacters, maxCharacters] = [65_536, 8_000_000];

/**
 * Finds this user's secrets, host names and account name. The files are searched as plain text, so that
 * secrets are found even in one that no longer parses.
 */
function readSecretsAndNames(paths: Paths): SensitiveValues {
  const { evidence } = paths;
  const files = [
    evidence.secrets,
    evidence.signingKey,
    paths.config('hub', 'bridge-token'),
    join(paths.run, 'window-token'),
  ];
  const stored = files.flatMap((path) => readTextOrEmpty(path).match(/[\w+/-]{32,}={0,2}/g) ?? []);
  // A provider's profile may take its API key from an environment variable of any name.
  const profiles = readTextOrEmpty(join(evidence.config, 'cloud-providers', 'cloud-providers-config.json'));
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

/**
 * Everything of this user's that must not reach a bundle, including the newest clips in case one got into a
 * log. `clips` is undefined when the archive cannot be read.
 */
export function readSensitiveValues(paths: Paths, key: Key | undefined): SensitiveValues {
  return { ...readSecretsAndNames(paths), clips: readClips(paths, key) };
}

export function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    return '';
  }
}

function readClips(paths: Paths, key: Key | undefined): ClipMatcher | undefined {
  const clips = createClipMatcher();
  if (!existsSync(paths.archive)) return clips;
  try {
    const database = readArchive(paths, key);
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
