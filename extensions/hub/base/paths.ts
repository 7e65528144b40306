import { mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { type EvidencePaths, evidencePaths } from './evidence-paths.ts';
import { knownFolder } from './known-folder.ts';

export const components = [
  'hub',
  'hub-window',
  'trigger-manager',
  'clipboard-monitor',
  'smrt-space',
  'supervisor',
  'cloud-providers',
  'smrt-chat',
  'settings-host',
  'storage-guard-service',
  'retention-verifier',
  'support-bundle',
  'cli',
] as const;

export type Component = (typeof components)[number];

export interface Paths {
  config(component: Component, file: string): string;
  logs(component: Component): string;
  encounterLog: string;
  archive: string;
  historyPictures: string;
  appFormats: string;
  /** It exists while encryption is on. */
  keyFile: string;
  /** The OCR models that the user added. */
  languages: string;
  /** A copy of the data, while a new version is on trial. */
  beforeUpdate: string;
  /** Locks, the socket and other things that matter only while SmrtHub runs. */
  run: string;
  cache: string;
  /** Copies of the files that were dropped on a browser's window. */
  droppedFiles: string;
  socket: string;
  /** The parent folder of the first space, and of later spaces created without a root. */
  spaces: string;
  /** The default folder for exports. */
  desktop: string;
  evidence: EvidencePaths;
}

const maxSocketPathBytes = 100;

export function resolvePaths(
  env: NodeJS.ProcessEnv = process.env,
  platform: string = process.platform,
): Paths {
  const home = env.SMRTHUB_HOME ? resolve(env.SMRTHUB_HOME) : undefined;
  const roots = home ? { config: home, data: home, state: home, cache: home } : systemRoots(env, platform);
  const shared = env.SMRTHUB_COMMON_APPDATA_OVERRIDE;
  const sharedLogs = join(shared ? resolve(shared, 'SmrtHub') : roots.state, 'Logs');
  const run = join(roots.state, 'Run');
  return {
    config: (component, file) => join(roots.config, 'Config', component, file),
    logs: (component) => join(roots.state, 'Logs', component),
    encounterLog: join(sharedLogs, 'encounter-log'),
    archive: join(roots.data, 'SmrtDB', 'smart-space-archive'),
    appFormats: join(roots.data, 'SmrtDB', 'app-formats'),
    keyFile: join(roots.data, 'SmrtDB', 'encryption.json'),
    historyPictures: join(roots.data, 'SmrtDB', 'history-pictures'),
    languages: join(roots.data, 'Languages'),
    beforeUpdate: join(roots.data, 'BeforeUpdate'),
    run,
    cache: join(roots.cache, 'Cache'),
    droppedFiles: join(roots.cache, 'Cache', 'dropped'),
    socket: socketPath(run, platform),
    evidence: evidencePaths({
      config: join(roots.config, 'Config'),
      logs: join(roots.state, 'Logs'),
      diagnostics: join(roots.state, 'Diagnostics'),
      systemInfo: join(sharedLogs, 'system-info'),
      data: join(roots.data, 'SmrtDB'),
    }),
    get spaces() {
      return home ?? userFolder('Documents', env, platform);
    },
    get desktop() {
      return home ?? userFolder('Desktop', env, platform);
    },
  };
}

export function makePrivateFolder(path: string): void {
  mkdirSync(path, { recursive: true, mode: 0o700 });
}

function systemRoots(
  env: NodeJS.ProcessEnv,
  platform: string,
): Record<'config' | 'data' | 'state' | 'cache', string> {
  const under = (variable: string, ...fallback: string[]): string =>
    join(folderFrom(env, variable, ...fallback), 'SmrtHub');
  if (platform === 'win32') {
    const local = under('LOCALAPPDATA', 'AppData', 'Local');
    return { config: under('APPDATA', 'AppData', 'Roaming'), data: local, state: local, cache: local };
  }
  if (platform === 'darwin') {
    const support = under('', 'Library', 'Application Support');
    return { config: support, data: support, state: support, cache: under('', 'Library', 'Caches') };
  }
  return {
    config: under('XDG_CONFIG_HOME', '.config'),
    data: under('XDG_DATA_HOME', '.local', 'share'),
    state: under('XDG_STATE_HOME', '.local', 'state'),
    cache: under('XDG_CACHE_HOME', '.cache'),
  };
}

/** The XDG specification says to ignore a relative path. */
export function folderFrom(env: NodeJS.ProcessEnv, variable: string, ...fallback: string[]): string {
  const given = env[variable];
  return given && isAbsolute(given) ? given : join(env.HOME ?? homedir(), ...fallback);
}

function userFolder(name: 'Documents' | 'Desktop', env: NodeJS.ProcessEnv, platform: string): string {
  const known = process.platform === 'win32' && knownFolder(name);
  if (known) return known;
  const variable = `XDG_${name.toUpperCase()}_DIR`;
  try {
    // Linux desktops translate the folder's name and record it here.
    const list = readFileSync(join(folderFrom(env, 'XDG_CONFIG_HOME', '.config'), 'user-dirs.dirs'), 'utf8');
    const folder = new RegExp(`^${variable}="(.+)"`, 'm').exec(list)?.[1];
    if (platform === 'linux' && folder)
      return resolve(folder.replace(/\\(.)/g, '$1').replace(/^\$HOME/, () => folderFrom(env, '')));
  } catch {
    // Without that file, the English name is used.
  }
  return folderFrom(env, variable, name);
}

function socketPath(run: string, platform: string): string {
  // Loading node:crypto takes a tenth of a command's time, and the usual path needs no hash.
  const instance = (): string =>
    process.getBuiltinModule('node:crypto').createHash('sha256').update(run).digest('hex').slice(0, 16);
  if (platform === 'win32') return `\\\\.\\pipe\\smrthub-${instance()}`;
  const beside = join(run, 'hub.sock');
  // A path too long for a socket falls back to /tmp. TMPDIR would differ between a desktop session and cron.
  return Buffer.byteLength(beside) <= maxSocketPathBytes
    ? beside
    : `/tmp/smrthub-${process.getuid?.()}/${instance()}.sock`;
}
