import type { Origin } from './source.ts';

export const withheldMessages = {
  paused: 'SmrtHub is paused, so this copy was not read. Resume, then copy it again.',
  concealed: 'The app that copied this marked it as a secret, so it was not read.',
  extension: 'This copy came from a browser extension, such as a password manager, so it was not read.',
  'excluded-app': 'This copy came from an app in privacy.excludedApps, so it was not read.',
  'excluded-pattern': 'This copy matches privacy.excludedPatterns, so it was not kept.',
  'bad-settings': 'The privacy settings cannot be read, so no copy is kept. Run "smrthub doctor" to see why.',
  secret: 'This looks like a key, a token or a card number, so it is not in history. You can still save it.',
  inherited: 'What is on the clipboard was copied before SmrtHub started and may be private. Copy it again.',
  forgotten: 'What is on the clipboard was forgotten. Copy it again to keep it.',
  reoffered:
    'This was put on the clipboard by a clipboard manager, so it is not in history. You can still save it.',
} as const;

export const doubtedMessage =
  'A clipboard manager seems to be offering a copy that was not kept, so it was not read. If it is new, copy it again.';

export const afterPauseMessage = 'The last copy was made during a pause, and was not read. Copy it again.';

export type WithheldReason = keyof typeof withheldMessages;

export interface PrivacyRules {
  excludedApps: string[];
  /** True on a match, and also when the answer could not be worked out. */
  matchesPattern(text: string): boolean;
}

export function compilePattern(pattern: string): RegExp {
  return new RegExp(pattern, 'im');
}

/**
 * Returns a line that is a regular expression as it is. Any other is taken as plain text, with `*` for any
 * characters, so that a slip in the syntax rules out more and not less.
 */
export function asPattern(line: string): string {
  try {
    compilePattern(line);
    return line;
  } catch {
    const parts = line.split('*').filter(Boolean);
    return parts.map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&')).join('.*') || '.';
  }
}

/** Returns the reason why a copy must not be read, judging only by its metadata. */
export function reasonToWithhold(
  { origin, concealed }: { origin: Origin; concealed: boolean },
  rules: PrivacyRules,
): WithheldReason | undefined {
  if (concealed) return 'concealed';
  if (/^[a-z-]+-extension:/i.test(origin.url ?? '')) return 'extension';
  const names = origin.appNames.map(appKey);
  if (rules.excludedApps.some((app) => names.includes(appKey(app)))) return 'excluded-app';
  const labels = [...origin.appNames, origin.windowTitle, origin.url];
  if (labels.some((label) => label && rules.matchesPattern(label))) return 'excluded-pattern';
  return undefined;
}

/** Normalises an app name, so that `KeePassXC`, `keepassxc.exe` and `org.keepassxc.KeePassXC` are equal. */
function appKey(name: string): string {
  const bare = name
    .trim()
    .toLowerCase()
    .replace(/\.(?:exe|app|desktop)$/, '');
  return bare.replace(/^(?:[a-z\d_-]+\.){2,}(?=[a-z])/, '').replace(/[\s_-]/g, '');
}
