import { accessSync, constants } from 'node:fs';
import type { Check, HotkeyState } from '#core/protocol/state.ts';
import { toHubError } from '../../base/failure.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import { findBrowser } from '../../platform/runtime/browser.ts';
import { findRuntime } from '../../platform/runtime/runtime.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { damagedCopies } from '../../store/archive/database-file.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Capture } from '../capture/capture.ts';

export interface CheckDependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  desktop: Desktop;
  capture: Capture;
}

/** Checks the parts that copying and saving depend on. `hotkeys` is undefined when no hub is running. */
export function coreChecks(dependencies: CheckDependencies, hotkeys: HotkeyState[] | undefined): Check[] {
  return [
    ...desktopChecks(dependencies),
    hotkeysCheck(hotkeys),
    settingsCheck(dependencies),
    spaceCheck(dependencies),
    archiveCheck(dependencies),
  ];
}

/** Checks the window and the tray. These checks are slower, so only `doctor` runs them. */
export async function windowChecks({ paths, desktop }: CheckDependencies): Promise<Check[]> {
  const hasTray = await desktop.hasTray();
  const tray: Check = hasTray
    ? { name: 'tray', status: 'ok', detail: 'This desktop shows tray icons.' }
    : {
        name: 'tray',
        status: 'warning',
        detail: 'This desktop shows no tray icons, so closing the window exits SmrtHub.',
        fix: 'Run a panel with a tray; on GNOME, enable the AppIndicator extension.',
      };
  const runtime = findRuntime(paths);
  if ('path' in runtime)
    return [{ name: 'window', status: 'ok', detail: 'The Neutralino runtime is here.' }, tray];
  const fallback = findBrowser() ? 'opens in a browser' : 'is served at a printed address';
  const fix =
    'Set NEUTRALINO_BIN to a Neutralino 6.9 executable, or run "smrthub doctor --download-runtime".';
  return [
    {
      name: 'window',
      status: 'warning',
      detail: `${runtime.missing} The window ${fallback}, with no tray icon.`,
      fix,
    },
    tray,
  ];
}

/** An adapter knows that it has reached the desktop, but not whether watching the clipboard then worked. */
function desktopChecks({ desktop, capture: { watchFailure } }: CheckDependencies): Check[] {
  return desktop
    .checks()
    .map((check) =>
      check.name === 'clipboard' && check.status !== 'failed' && watchFailure
        ? { name: 'clipboard', status: 'failed', detail: `The clipboard cannot be watched. ${watchFailure}` }
        : check,
    );
}

function hotkeysCheck(hotkeys: HotkeyState[] | undefined): Check {
  const name = 'hotkeys';
  if (!hotkeys)
    return {
      name,
      status: 'warning',
      detail: 'SmrtHub is not running, so no hotkey is registered.',
      fix: 'Run "smrthub".',
    };
  const taken = hotkeys.filter(({ status }) => status === 'taken');
  if (taken.length > 0) {
    const detail = taken
      .map((hotkey) => `Another program holds ${hotkey.binding} (${hotkey.name}).`)
      .join(' ');
    return {
      name,
      status: 'failed',
      detail,
      fix: `Free it, or rebind with "smrthub config set hotkeys.${taken[0]?.name} KEYS".`,
    };
  }
  const listed = (wanted: HotkeyState['status']): string =>
    hotkeys
      .filter(({ status }) => status === wanted)
      .map(({ binding }) => binding)
      .join(', ');
  if (listed('unavailable')) {
    return {
      name,
      status: 'warning',
      detail: `Not available here: ${listed('unavailable')}.`,
      fix: 'Bind "smrthub --action VERB" in your desktop settings.',
    };
  }
  return { name, status: 'ok', detail: `Registered: ${listed('registered') || 'none'}.` };
}

function settingsCheck({ settings }: CheckDependencies): Check {
  const { problems } = settings.resolved();
  if (problems.length === 0) return { name: 'settings', status: 'ok', detail: 'The settings are valid.' };
  return { name: 'settings', status: 'failed', detail: problems.map(({ message }) => message).join(' ') };
}

function spaceCheck({ spaces }: CheckDependencies): Check {
  try {
    accessSync(spaces.requireActive().root, constants.W_OK);
    return { name: 'space', status: 'ok', detail: 'The active SmrtSpace can be written.' };
  } catch (error) {
    const { code, message } = toHubError(error);
    return {
      name: 'space',
      status: 'failed',
      detail: code === 'permission_denied' ? `The active SmrtSpace is read-only. ${message}` : message,
    };
  }
}

function archiveCheck({ paths, archive }: CheckDependencies): Check {
  try {
    archive.database.checkWritable();
  } catch (error) {
    return {
      name: 'archive',
      status: 'failed',
      detail: `The archive cannot be written. ${toHubError(error).message}`,
    };
  }
  const damaged = damagedCopies(paths.archive).at(-1);
  if (!damaged) return { name: 'archive', status: 'ok', detail: 'The archive is open.' };
  return {
    name: 'archive',
    status: 'warning',
    detail: `A damaged archive was set aside as ${damaged}, and rebuilt from the automatic backup and the spaces.`,
    fix: 'It still holds old entries. Move or delete it: "smrthub --action open-smartspace-archive".',
  };
}
