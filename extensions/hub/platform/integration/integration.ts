/** One way in which SmrtHub is registered with the desktop. Adding and removing are both idempotent. */
export interface Integration {
  name: 'login' | 'launcher' | 'links';
  /** The file or registry key that holds it. */
  path: string;
  add(): unknown;
  remove(): unknown;
}

export async function desktopIntegrations(): Promise<Integration[]> {
  if (process.platform === 'win32') return (await import('./windows.ts')).windowsIntegrations();
  if (process.platform === 'darwin') return (await import('./macos.ts')).macosIntegrations();
  return (await import('./linux.ts')).linuxIntegrations();
}
