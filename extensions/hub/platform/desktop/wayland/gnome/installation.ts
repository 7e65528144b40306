// Installs resources/gnome-shell as an extension of the user's GNOME Shell.
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import type { Check } from '#core/protocol/state.ts';
import { replaceFile } from '../../../../base/fs/durable.ts';
import { resourcePath } from '../../../../base/installation.ts';
import { folderFrom } from '../../../../base/paths.ts';
import { outputOf } from '../../../../base/process/programs.ts';

const uuid = 'bridge@smrthub.app';
const [oldestShell, firstWithModules] = [43, 45];
const name = 'extension';
const logOut = 'Log out and in again, because GNOME loads new extensions only then.';

function fileOf(file: string): string {
  return join(
    folderFrom(process.env, 'XDG_DATA_HOME', '.local', 'share'),
    'gnome-shell/extensions',
    uuid,
    file,
  );
}

function readIfThere(file: string): string | undefined {
  return existsSync(fileOf(file)) ? readFileSync(fileOf(file), 'utf8') : undefined;
}

/** The extension serves only callers that can read this, which a sandboxed app cannot. */
export function readKey(): string | undefined {
  return readIfThere('key');
}

/** Before 45, the Shell loads a script with an `init` function instead of a module. */
function asScript(module: string): string {
  return `${module
    .replace(/^import (\w+) from 'gi:\/\/(\w+)';$/gm, 'const $1 = imports.gi.$2;')
    .replace(/^import \* as (\w+) from '.*\/ui\/(\w+)\.js';$/gm, 'const $1 = imports.ui.$2;')
    .replace(/^export default /m, '')}\nfunction init(extension) {\n  return new Bridge(extension);\n}\n`;
}

function filesFor(shell: number): Record<string, string> {
  const module = readFileSync(resourcePath('gnome-shell/extension.js'), 'utf8');
  const metadata = {
    uuid,
    name: 'SmrtHub',
    description: 'Gives SmrtHub the clipboard, hotkeys, snips, pasting and a menu in the top bar.',
    'shell-version': [String(shell)],
    // Otherwise the Shell would turn it off whenever the screen is locked.
    'session-modes': ['user', 'unlock-dialog'],
  };
  return {
    'extension.js': shell < firstWithModules ? asScript(module) : module,
    'metadata.json': JSON.stringify(metadata),
  };
}

/** The check for a Shell whose extension does not answer. */
export function missingExtensionCheck(shell: number): Check {
  const missing =
    'GNOME needs an extension to name the app behind a copy, and for hotkeys, pasting and a tray menu.';
  if (shell < oldestShell)
    return { name, status: 'warning', detail: `${missing} It needs GNOME ${oldestShell} or later.` };
  const isInstalled = Object.entries(filesFor(shell)).every(([file, text]) => readIfThere(file) === text);
  return isInstalled
    ? {
        name,
        status: 'warning',
        detail: "SmrtHub's GNOME extension is installed, but not running.",
        fix: logOut,
        remedy: 'Turn it on',
      }
    : { name, status: 'warning', detail: missing, remedy: 'Install the extension' };
}

export async function installExtension(
  shell: number,
  isKnownToShell: (uuid: string) => Promise<boolean>,
): Promise<string> {
  for (const [file, text] of Object.entries(filesFor(shell))) replaceFile(fileOf(file), text);
  if (!readKey()) replaceFile(fileOf('key'), randomBytes(32).toString('hex'));
  // The Shell's own method refuses an extension that it has not loaded yet.
  await changeList('enabled-extensions', (others) => [...others, uuid]);
  await changeList('disabled-extensions', (others) => others);
  if ((await gsettings('get', 'disable-user-extensions')).trim() === 'true')
    return `The extension is installed, but all extensions are off. Turn them on in the Extensions app. ${logOut}`;
  return (await isKnownToShell(uuid))
    ? 'The extension is turned on.'
    : `The extension is installed. ${logOut}`;
}

async function changeList(key: string, change: (others: string[]) => string[]): Promise<void> {
  const listed = (await gsettings('get', key)).match(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g) ?? [];
  const others = listed
    .map((quoted) => quoted.slice(1, -1).replace(/\\(.)/g, '$1'))
    .filter((other) => other !== uuid);
  await gsettings('set', key, JSON.stringify(change(others)));
}

function gsettings(verb: string, ...args: string[]): Promise<string> {
  return outputOf('gsettings', [verb, 'org.gnome.shell', ...args]).catch((cause: unknown) => {
    const message =
      'The extension is installed, but gsettings failed. Log in again, and turn it on in the Extensions app.';
    throw new HubError('no_desktop', message, { cause });
  });
}
