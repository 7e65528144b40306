import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { hasCode } from '#core/errors.ts';
import { replaceFile } from '../../base/fs/durable.ts';
import type { Paths } from '../../base/paths.ts';

export interface BridgeToken {
  current(): string;
  renew(): string;
}

/** The token has its own file, so that the settings can be shown and shared. It is created on first use. */
export function openBridgeToken(paths: Paths): BridgeToken {
  const file = paths.config('hub', 'bridge-token');
  let token: string | undefined;

  function stored(): string | undefined {
    try {
      // An emptied or shortened file must not leave the bridge with a token that can be guessed.
      return /smrthub_[\w-]{43}/.exec(readFileSync(file, 'latin1').replaceAll('\0', ''))?.[0];
    } catch (error) {
      if (hasCode(error, 'ENOENT')) return undefined;
      throw error;
    }
  }

  function renew(): string {
    const fresh = `smrthub_${randomBytes(32).toString('base64url')}`;
    replaceFile(file, `${fresh}\n`);
    token = fresh;
    return fresh;
  }

  return {
    renew,
    current() {
      token ??= stored() ?? renew();
      return token;
    },
  };
}
