/** One way in which SmrtHub is registered with the desktop. Adding and removing are both idempotent. */
export interface Tie {
  name: 'login' | 'launcher' | 'links';
  /** The file or registry key that holds it. */
  path: string;
  add(): unknown;
  remove(): unknown;
}

export async function desktopTies(): Promise<Tie[]> {
  if (process.platform === 'win32') return (await import('./windows.ts')).windowsTies();
  if (process.platform === 'darwin') return (await import('./macos.ts')).macosTies();
  return (await import('./linux.ts')).linuxTies();
}
