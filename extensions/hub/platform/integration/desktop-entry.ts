// Writes .desktop files as the Desktop Entry Specification defines them.
import { actionMenuItems } from '#core/actions.ts';
import { lastingResourcePath, ownCommand } from '../../base/installation.ts';

/** Portals identify the app by the desktop entry with this name. */
export const portalAppId = 'app.smrthub';

function escaped(value: string): string {
  return value.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
}

/**
 * Quotes are used only where needed, because xdg-open's fallback parser, used outside GNOME and KDE, does not
 * understand them.
 */
export function needsQuotes(word: string): boolean {
  return !/^[\p{L}\p{N}_./@+=-]+$/u.test(word);
}

function execLine(command: string[]): string {
  const quoted = (word: string): string =>
    needsQuotes(word) ? `"${word.replace(/["`$\\]/g, '\\$&').replaceAll('%', '%%')}"` : word;
  return `Exec=${escaped(command.map(quoted).join(' '))}`;
}

function ownIcon(): string {
  return lastingResourcePath('icons/app.png');
}

function entry(icon: string, ...lines: string[]): string {
  const common = [
    'Type=Application',
    'Name=SmrtHub',
    'Comment=File what you copy, and find it again',
    `Icon=${escaped(icon)}`,
  ];
  return `${['[Desktop Entry]', ...common, ...lines].join('\n')}\n`;
}

export function launcherEntry(command: string[], icon: string = ownIcon()): string {
  const actions = actionMenuItems(false).filter(
    ({ action, args }) => !args && /^(?:clip|extract|app)$/.test(action.trayGroup ?? ''),
  );
  const groups = actions.flatMap(({ title, action: { verb } }) => [
    '',
    `[Desktop Action ${verb}]`,
    `Name=${verb === 'toggle-pause' ? 'Pause or resume' : title}`,
    execLine([...command, '--action', verb]),
  ]);
  return entry(
    icon,
    `${execLine(command)} %u`,
    'Categories=Utility;',
    'MimeType=x-scheme-handler/smrthub;',
    'StartupWMClass=smrthub',
    `Actions=${actions.map(({ action }) => `${action.verb};`).join('')}`,
    ...groups,
  );
}

/** An entry that starts the app but appears in no menu. */
export function unlistedEntry(command: string[] = ownCommand(), icon: string = ownIcon()): string {
  return entry(icon, execLine(command), 'NoDisplay=true');
}

/** An entry that only gives a program a permission. */
export function permissionEntry(program: string, permission: string): string {
  return entry(ownIcon(), execLine([program]), 'NoDisplay=true', permission);
}
