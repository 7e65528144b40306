import { execFileSync } from 'node:child_process';
import type { Origin } from '#core/clips/source.ts';

/** lsappinfo answers `"LSDisplayName"="Notes"`, or on later systems `"Notes" ASN:…`. */
export function parseAppName(answer: string): string | undefined {
  return /^\s*(?:"LSDisplayName"=)?"([^"]+)"(?!=)/.exec(answer)?.[1];
}

export function frontAppName(): string | undefined {
  const ask = (...args: string[]): string =>
    execFileSync('lsappinfo', args, { encoding: 'utf8', timeout: 1000, stdio: 'pipe' });
  try {
    return parseAppName(ask('info', '-only', 'name', ask('front').trim()));
  } catch {
    return undefined;
  }
}

/**
 * An app that shows only a panel or a menu can be in front without owning the front window. The app is then
 * the source.
 */
export function chooseOrigin(frontApp: string | undefined, frontWindow: Origin): Origin {
  return !frontApp || frontWindow.appNames.includes(frontApp) ? frontWindow : { appNames: [frontApp] };
}
