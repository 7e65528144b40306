import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** The package's folder, whether this runs from its source or from `dist`. */
export const packageRoot = findRoot(import.meta.dirname);

/** The programs that run as processes of their own, with their sources. The build bundles each into `dist`. */
export const entryPoints = {
  launcher: 'extensions/hub/entry/launcher.ts',
  extension: 'extensions/hub/entry/extension.ts',
  resume: 'extensions/hub/entry/resume.ts',
  client: 'extensions/hub/entry/cli/client.ts',
  cli: 'extensions/hub/entry/cli/main.ts',
  start: 'extensions/hub/entry/cli/plain-start.ts',
  hub: 'extensions/hub/entry/main.ts',
  reader: 'extensions/hub/features/extraction/reader/main.ts',
  'ocr-thread': 'extensions/hub/features/extraction/ocr/thread.ts',
  'language-worker': 'extensions/hub/features/extraction/languages/worker-main.ts',
  'integrity-thread': 'extensions/hub/store/archive/integrity-thread.ts',
  'article-worker': 'extensions/hub/features/web/worker-main.ts',
  'page-worker': 'extensions/hub/features/saving/pages/worker/main.ts',
  'compliance-worker': 'extensions/hub/features/compliance/worker-main.ts',
  'encryption-worker': 'extensions/hub/features/encryption/worker-main.ts',
  'windows-messages': 'extensions/hub/platform/desktop/windows/native/message-thread.ts',
  'windows-clipboard': 'extensions/hub/platform/desktop/windows/native/clipboard-thread.ts',
  'windows-shell': 'extensions/hub/platform/desktop/windows/shell/main.ts',
  'macos-pasteboard': 'extensions/hub/platform/desktop/macos/native/pasteboard-thread.ts',
  'macos-hotkeys': 'extensions/hub/platform/desktop/macos/native/hotkey-process.ts',
  'macos-layout': 'extensions/hub/platform/desktop/macos/native/layout-process.ts',
  starter: 'extensions/hub/entry/starter.ts',
  'provider-worker': 'extensions/hub/features/providers/worker/main.ts',
  'update-worker': 'extensions/hub/features/updates/worker/main.ts',
  'update-switch': 'extensions/hub/entry/update/switch.ts',
  'update-trial': 'extensions/hub/entry/update/trial.ts',
};

export function entryPoint(name: keyof typeof entryPoints): string {
  return join(packageRoot, import.meta.filename.endsWith('.ts') ? entryPoints[name] : `dist/${name}.js`);
}

/**
 * The command line with which another program can run this instance of `smrthub`, whatever its PATH and
 * environment.
 */
export function ownCommand(): string[] {
  const command = lastingCommand();
  const home = process.env.SMRTHUB_HOME && resolve(process.env.SMRTHUB_HOME);
  return home && home !== portableHome() ? [...command, `SMRTHUB_HOME=${home}`] : command;
}

/** An update's own folder is deleted by a later update, so what outlasts this version names the unpacked one. */
function lastingCommand(): string[] {
  const root = unpackedFolder();
  if (!root || root === portableFolder()) return [process.execPath, entryPoint('launcher')];
  return process.platform === 'win32'
    ? [join(root, 'app/node.exe'), join(root, 'app/dist/launcher.js')]
    : [join(root, 'smrthub')];
}

/** The folder with this build's executable and `app`, when this is a portable build. */
export function portableFolder(): string | undefined {
  const folder = dirname(packageRoot);
  return basename(packageRoot) === 'app' && existsSync(join(folder, 'resources.neu')) ? folder : undefined;
}

export const updatesFolderName = 'updates';

/** The folder that the user unpacked. A build that came as an update lies in its `updates/VERSION`. */
export function unpackedFolder(): string | undefined {
  const folder = portableFolder();
  if (!folder || basename(dirname(folder)) !== updatesFolderName) return folder;
  const root = dirname(dirname(folder));
  return existsSync(join(root, 'resources.neu')) ? root : folder;
}

/** Where a portable build keeps all its data, once the user has made the marker file. */
export function portableHome(): string | undefined {
  const folder = unpackedFolder();
  // Notepad adds ".txt" by itself.
  const isMarked = folder && ['portable', 'portable.txt'].some((marker) => existsSync(join(folder, marker)));
  return isMarked ? join(folder, 'Data') : undefined;
}

export function resourcePath(path: string): string {
  return join(packageRoot, 'resources', path);
}

/** For a path that is written into a shortcut, which must still work after an update. */
export function lastingResourcePath(path: string): string {
  const root = unpackedFolder();
  return root ? join(root, 'app/resources', path) : resourcePath(path);
}

/** What package.json says. `npm run package` writes the optional fields. */
export interface BuildInfo {
  version: string;
  /** The name of a portable build's target, such as `linux-x64`. */
  platform?: string;
  updateUrl?: string;
  installer?: 'dpkg';
}

export function buildInfo(app: string = packageRoot): BuildInfo {
  return JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'));
}

export function packageVersion(): string {
  return buildInfo().version;
}

function findRoot(folder: string): string {
  const parent = dirname(folder);
  return existsSync(join(folder, 'package.json')) || parent === folder ? folder : findRoot(parent);
}
