/** One thing that ties SmrtHub into the desktop. Adding it again, or removing what is not there, does no harm. */
export interface Tie {
  name: 'login' | 'launcher' | 'links';
  /** A file, or a key of the registry. */
  path: string;
  add(): unknown;
  remove(): unknown;
}

export async function desktopTies(): Promise<Tie[]> {
  if (process.platform === 'win32') return (await import('./windows.ts')).windowsTies();
  if (process.platform === 'darwin') return (await import('./macos.ts')).macosTies();
  return (await import('./linux.ts')).linuxTies();
}
