import { readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Sync } from '#core/guard/snapshot.ts';
import { findSyncTool, processNames } from '#core/guard/sync.ts';
import { programOutput, readTextOrEmpty } from './volume-probe.ts';

export async function probeSync(root: string, fileSystem: string): Promise<Sync> {
  const names: string[] = [];
  for (let [folder, below] = [root, '']; folder !== below; [folder, below] = [dirname(folder), folder])
    for (const name of await readdir(folder).catch(() => [])) if (name.startsWith('.')) names.push(name);
  const { provider = 'none', client } = findSyncTool(root, names, fileSystem, await foldersInICloud()) ?? {};
  const running = client ? await runningPrograms() : [];
  return { provider, running: running.length > 0 ? running.some((name) => client?.test(name)) : null };
}

/** Finder notes whether "Desktop & Documents Folders" is turned on. */
async function foldersInICloud(): Promise<string[]> {
  const folders: string[] = [];
  for (const name of process.platform === 'darwin' ? ['Desktop', 'Documents'] : []) {
    const setting = await programOutput('/usr/bin/defaults', [
      'read',
      'com.apple.finder',
      `FXICloudDrive${name}`,
    ]);
    if (setting.trim() === '1') folders.push(join(homedir(), name));
  }
  return folders;
}

async function runningPrograms(): Promise<string[]> {
  if (process.platform === 'win32')
    return processNames(await programOutput('tasklist.exe', ['/fo', 'csv', '/nh']));
  if (process.platform === 'darwin')
    return processNames(await programOutput('/bin/ps', ['-A', '-c', '-o', 'comm=']));
  const ids = (await readdir('/proc').catch(() => [])).filter((name) => /^\d+$/.test(name));
  return processNames(ids.map((id) => readTextOrEmpty(`/proc/${id}/comm`)).join(''));
}
