import { join } from 'node:path';
import { actionMenuItems } from '#core/actions.ts';
import { lastingResourcePath, ownCommand } from '../../../base/installation.ts';
import type { Link } from './shell/links.ts';

/** Node is a console program. Starting it through the Windows Script Host hides its console. */
export function windowlessCommand(...args: string[]): string[] {
  const host = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'wscript.exe');
  return [host, '//B', '//E:jscript', lastingResourcePath('windowless.js'), ...ownCommand(), ...args];
}

export function appLink(): Link {
  return { title: 'SmrtHub', command: windowlessCommand() };
}

/** The tray menu as Jump List tasks. A Jump List is static, so the pause task is titled "Pause or resume". */
export function jumpTasks(): Link[] {
  return actionMenuItems(false)
    .filter(({ action }) => action.trayGroup)
    .map(({ title, action: { verb }, args = {} }) => ({
      title: verb === 'toggle-pause' ? 'Pause or resume' : title,
      command: windowlessCommand(
        '--action',
        verb,
        ...Object.entries(args).map(([key, value]) => `--${key}=${value}`),
      ),
    }));
}
