import { entryPoint, portableFolder } from '../../base/installation.ts';
import { replaceProcess } from '../../base/process/replace-process.ts';
import { programOf, readVersions } from '../../features/updates/versions.ts';
import { isOnTrial } from './verdict.ts';

/**
 * For a portable build with an `updates` folder. A start first switches to the staged version, if there is one. Then
 * the current version takes over the command, so this returns only if that is this one.
 */
export async function runCurrentVersion(root: string, args: string[]): Promise<void> {
  if (isOnTrial) return;
  let { current, staged } = readVersions(root);
  if (staged && current.folder === portableFolder() && isStart(args)) {
    const { spawnSync } = process.getBuiltinModule('node:child_process');
    spawnSync(process.execPath, [entryPoint('update-switch')], {
      stdio: ['ignore', 'ignore', 'inherit'],
      windowsHide: true,
    });
    ({ current } = readVersions(root));
  }
  if (current.folder === portableFolder()) return;
  const [node, launcher] = programOf(current, 'launcher');
  await replaceProcess(node, [launcher, ...args]);
}

/** Whether the arguments start the app or the hub, apart from the options that every command takes. */
function isStart(args: string[]): boolean {
  const takesValue = (arg = ''): boolean => arg === '--set' || arg === '--log-level';
  const words = args.filter(
    (arg, index) => !/^--(?:json$|(?:set|log-level)(?:=|$))/.test(arg) && !takesValue(args[index - 1]),
  );
  return words.length === 0 || words.join(' ') === 'serve';
}
