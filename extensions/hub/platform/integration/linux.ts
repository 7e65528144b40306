import {
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmSync,
  type WriteFileOptions,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { ownCommand } from '../../base/installation.ts';
import { folderFrom } from '../../base/paths.ts';
import { quoteForShell } from '../../base/process/quoting.ts';
import { launcherEntry, needsQuotes, portalAppId, unlistedEntry } from './desktop-entry.ts';
import type { Integration } from './integration.ts';

const entryName = 'smrthub.desktop';
const heading = '[Default Applications]';
const scheme = 'x-scheme-handler/smrthub';

function write(path: string, text: string, options?: WriteFileOptions): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, options);
}

/**
 * Edits the user's mimeapps.list in place and keeps its other bytes. xdg-mime would replace a symlinked list
 * with a copy.
 */
function changeDefaults(path: string, change: (list: string) => string): void {
  const before = existsSync(path) ? readFileSync(path, 'latin1') : '';
  const after = change(before);
  if (after === before) return;
  if (after.trim() === heading && lstatSync(path).isFile()) rmSync(path);
  else write(path, after, 'latin1');
}

function withoutHandler(list: string): string {
  return list.replace(new RegExp(`^${scheme}=${entryName};?(?:\\r?\\n|$)`, 'gm'), '');
}

function withHandler(list: string): string {
  const others = list.replace(new RegExp(`^${scheme} *=.*\\r?\\n?`, 'gm'), '');
  const headed = others.includes(heading) ? others : `${others.replace(/[^\n]$/, '$&\n')}${heading}\n`;
  return headed.replace(/\[Default Applications].*\r?\n?/, `${heading}\n${scheme}=${entryName}\n`);
}

export function linuxIntegrations(): Integration[] {
  const config = folderFrom(process.env, 'XDG_CONFIG_HOME', '.config');
  const applications = join(folderFrom(process.env, 'XDG_DATA_HOME', '.local', 'share'), 'applications');
  const [login, defaults] = [join(config, 'autostart', entryName), join(config, 'mimeapps.list')];
  const [launcher, forPortals, script] = [
    join(applications, entryName),
    join(applications, `${portalAppId}.desktop`),
    join(applications, 'smrthub.sh'),
  ];
  return [
    {
      name: 'login',
      path: login,
      add: () => write(login, unlistedEntry()),
      remove: () => rmSync(login, { force: true }),
    },
    {
      name: 'launcher',
      path: launcher,
      add() {
        const command = ownCommand();
        const isIndirect = command.some(needsQuotes) && !needsQuotes(script);
        if (isIndirect)
          write(script, `#!/bin/sh\nexec ${command.map(quoteForShell).join(' ')} "$@"\n`, { mode: 0o755 });
        write(launcher, launcherEntry(isIndirect ? [script] : command));
        write(forPortals, unlistedEntry());
      },
      remove() {
        for (const path of [launcher, forPortals, script]) rmSync(path, { force: true });
      },
    },
    {
      name: 'links',
      path: defaults,
      add: () => changeDefaults(defaults, withHandler),
      remove: () => changeDefaults(defaults, withoutHandler),
    },
  ];
}
