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
  'windows-messages': 'extensions/hub/platform/desktop/windows/native/message-thread.ts',
  'windows-clipboard': 'extensions/hub/platform/desktop/windows/native/clipboard-thread.ts',
  'windows-shell': 'extensions/hub/platform/desktop/windows/shell/main.ts',
  'macos-pasteboard': 'extensions/hub/platform/desktop/macos/native/pasteboard-thread.ts',
  'macos-hotkeys': 'extensions/hub/platform/desktop/macos/native/hotkey-process.ts',
  'macos-layout': 'extensions/hub/platform/desktop/macos/native/layout-process.ts',
  starter: 'extensions/hub/entry/starter.ts',
  'provider-worker': 'extensions/hub/features/providers/worker/main.ts',
};

export function entryPoint(name: keyof typeof entryPoints): string {
  return join(packageRoot, import.meta.filename.endsWith('.ts') ? entryPoints[name] : `dist/${name}.js`);
}

/**
 * The command line with which another program can run this instance of `smrthub`, whatever its PATH and
 * environment.
 */
export function ownCommand(): string[] {
  const command = [process.execPath, entryPoint('launcher')];
  const home = process.env.SMRTHUB_HOME && resolve(process.env.SMRTHUB_HOME);
  return home && home !== portableHome() ? [...command, `SMRTHUB_HOME=${home}`] : command;
}

/** The folder that the user unpacked, when this is a portable build. */
export function portableFolder(): string | undefined {
  const folder = dirname(packageRoot);
  return basename(packageRoot) === 'app' && existsSync(join(folder, 'resources.neu')) ? folder : undefined;
}

/** Where a portable build keeps all its data, once the user has made the marker file. */
export function portableHome(): string | undefined {
  const folder = portableFolder();
  // Notepad adds ".txt" by itself.
  const isMarked = folder && ['portable', 'portable.txt'].some((marker) => existsSync(join(folder, marker)));
  return isMarked ? join(folder, 'Data') : undefined;
}

export function resourcePath(path: string): string {
  return join(packageRoot, 'resources', path);
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')).version;
}

function findRoot(folder: string): string {
  const parent = dirname(folder);
  return existsSync(join(folder, 'package.json')) || parent === folder ? folder : findRoot(parent);
}
