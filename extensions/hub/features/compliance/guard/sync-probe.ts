import { readdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Sync } from '#core/guard/snapshot.ts';
import { findSyncTool, processNames } from '#core/guard/sync.ts';
import { programOutput, readTextOrEmpty } from './volume-probe.ts';

export async function probeSync(root: string, fileSystem: string): Promise<Sync> {
  const names: string[] = [];
  for (let folder = root; folder !== dirname(folder); folder = dirname(folder))
    for (const name of await readdir(folder).catch(() => [])) if (name.startsWith('.')) names.push(name);
  const { provider = 'none', client } = findSyncTool(root, names, fileSystem) ?? {};
  const running = client ? await runningPrograms() : [];
  return { provider, running: running.length > 0 ? running.some((name) => client?.test(name)) : null };
}

async function runningPrograms(): Promise<string[]> {
  if (process.platform === 'win32')
    return processNames(await programOutput('tasklist.exe', ['/fo', 'csv', '/nh']));
  if (process.platform === 'darwin')
    return processNames(await programOutput('/bin/ps', ['-A', '-c', '-o', 'comm=']));
  const ids = (await readdir('/proc').catch(() => [])).filter((name) => /^\d+$/.test(name));
  return processNames(ids.map((id) => readTextOrEmpty(`/proc/${id}/comm`)).join(''));
}
