import { execFile } from 'node:child_process';
import { HubError } from '#core/errors.ts';
import type { Check } from '#core/protocol/state.ts';
import { resourcePath } from '../../../base/installation.ts';
import { findProgram, launch, outputOf } from '../../../base/process/programs.ts';
import type { Desktop } from '../desktop.ts';

// Desktop services that X11 and Wayland share. They go through the programs that every distribution ships,
// which keeps a D-Bus client out of the idle hub.

const maxActionWaitMs = 10 * 60_000;

export const notify: Desktop['notify'] = ({ title, message, action }, onAction) => {
  // The body is markup, and notify-send also expands backslash escapes in it.
  const body = message
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('\\', '\\\\');
  const options = ['--app-name=SmrtHub', `--icon=${resourcePath('icons/app.png')}`];
  // A failure is ignored, because the window shows the same notice and `doctor` reports a missing program.
  const show = (): void => void launch('notify-send', [...options, '--', title, body]).catch(() => {});
  if (!action || !onAction) return show();
  // With a button, notify-send waits until the notification closes, and prints the name of the button pressed.
  const args = [...options, `--action=accept=${action.label}`, '--', title, body];
  const child = execFile('notify-send', args, { timeout: maxActionWaitMs }, (error, pressed) => {
    process.off('exit', kill);
    if (pressed.trim() === 'accept') onAction(action);
    // It has had buttons only since version 0.7.10.
    else if (error && !error.killed) show();
  });
  const kill = (): void => void child.kill();
  process.on('exit', kill);
};

export async function open(target: string): Promise<void> {
  await launch('xdg-open', [target]).catch((cause: unknown) => {
    throw new HubError('no_desktop', 'xdg-open was not found. Install the xdg-utils package.', { cause });
  });
}

export async function hasStatusNotifier(): Promise<boolean> {
  // Without an address, dbus-send would start a bus of its own.
  if (!process.env.DBUS_SESSION_BUS_ADDRESS) return false;
  const reply = await outputOf('dbus-send', [
    '--session',
    '--print-reply',
    '--reply-timeout=1000',
    '--dest=org.freedesktop.DBus',
    '/org/freedesktop/DBus',
    'org.freedesktop.DBus.NameHasOwner',
    'string:org.kde.StatusNotifierWatcher',
  ]).catch(() => '');
  return reply.includes('boolean true');
}

export function serviceChecks(): Check[] {
  return [
    programCheck('notifications', 'notify-send', 'libnotify-bin'),
    programCheck('file-manager', 'xdg-open', 'xdg-utils'),
  ];
}

export function programCheck(name: string, program: string, debianPackage: string): Check {
  if (findProgram(program)) return { name, status: 'ok', detail: `Through ${program}.` };
  return {
    name,
    status: 'warning',
    detail: `${program} was not found.`,
    fix: `Install the ${debianPackage} package.`,
  };
}
