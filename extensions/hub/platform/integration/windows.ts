import { mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { HubError } from '#core/errors.ts';
import { folderFrom } from '../../base/paths.ts';
import { outputOf } from '../../base/process/programs.ts';
import { quoteForWindows } from '../../base/process/quoting.ts';
import { runShellJob } from '../desktop/windows/shell/client.ts';
import type { Link } from '../desktop/windows/shell/links.ts';
import { appLink, jumpTasks, windowlessCommand } from '../desktop/windows/taskbar.ts';
import type { Integration } from './integration.ts';

const schemeKey = 'HKCU\\Software\\Classes\\smrthub';

/** Without a `name`, this sets the key's default value. */
async function setValue(key: string, name: string | undefined, data: string): Promise<void> {
  await outputOf('reg', ['add', key, ...(name ? ['/v', name] : ['/ve']), '/d', data, '/f']).catch(
    (cause: unknown) => {
      throw new HubError(
        'permission_denied',
        `${key} could not be written. A policy may forbid changes to the registry.`,
        { cause },
      );
    },
  );
}

async function saveShortcut(path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await runShellJob('saveShortcut', [path, appLink()]);
}

export function windowsIntegrations(): Integration[] {
  const programs = join(
    folderFrom(process.env, 'APPDATA', 'AppData', 'Roaming'),
    'Microsoft/Windows/Start Menu/Programs',
  );
  // Start at login uses a shortcut, because the registry's Run key limits commands to 260 characters.
  const [login, launcher] = [join(programs, 'Startup/SmrtHub.lnk'), join(programs, 'SmrtHub.lnk')];
  // A failure is ignored: a policy can disable Jump Lists, and the shortcut works without one.
  const setTasks = (tasks: Link[]): Promise<void> => runShellJob('setJumpList', [tasks]).catch(() => {});
  return [
    { name: 'login', path: login, add: () => saveShortcut(login), remove: () => rm(login, { force: true }) },
    {
      name: 'launcher',
      path: launcher,
      add: () => saveShortcut(launcher).then(() => setTasks(jumpTasks())),
      remove: () => rm(launcher, { force: true }).then(() => setTasks([])),
    },
    {
      name: 'links',
      path: schemeKey,
      async add() {
        await setValue(schemeKey, undefined, 'URL:SmrtHub');
        await setValue(schemeKey, 'URL Protocol', '');
        // After "--", nothing in a link can pass for an option.
        await setValue(
          `${schemeKey}\\shell\\open\\command`,
          undefined,
          windowlessCommand('open-link', '--', '%1').map(quoteForWindows).join(' '),
        );
      },
      // The command fails if the key is already absent, which is fine.
      remove: () => outputOf('reg', ['delete', schemeKey, '/f']).catch(() => {}),
    },
  ];
}
