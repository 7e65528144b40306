export interface SyncTool {
  provider: string;
  /** A hidden file or folder that the tool creates at the top of a synced folder. */
  marker?: RegExp;
  /** The usual path of its synced folder, with forward slashes. */
  place?: RegExp;
  fileSystem?: RegExp;
  /** The name of its process. */
  client?: RegExp;
}

const tools: SyncTool[] = [
  { provider: 'syncthing', marker: /^\.stfolder$/, client: /^syncthing/i },
  // The marker is not ".dropbox", because the client also keeps its settings under that name in the home folder.
  {
    provider: 'dropbox',
    marker: /^\.dropbox\.cache$/,
    place: /\/(?:CloudStorage\/Dropbox[^/]*|Dropbox(?: \([^/]+\))?)\//,
    client: /^(?:dropbox|maestral)/i,
  },
  {
    provider: 'nextcloud',
    marker: /^\._?sync_[\da-f]+\.db$/,
    place: /\/CloudStorage\/Nextcloud/,
    client: /^(?:next|own)cloud/i,
  },
  { provider: 'sharepoint', place: /\/CloudStorage\/OneDrive-SharedLibraries/, client: /^onedrive/i },
  {
    provider: 'onedrive',
    marker: /^\.849C9593-D756-4E56-8D6E-42412F2A707B$/,
    place: /\/OneDrive(?: ?-[^/]+)?\//,
    client: /^onedrive/i,
  },
  {
    provider: 'google-drive',
    // A mirrored folder has the first two, and the drive that streams the third, in every language.
    marker: /^\.(?:tmp\.drive(?:up|down)load|shortcut-targets-by-id)$/,
    place:
      /\/CloudStorage\/GoogleDrive-|^(?:[A-Z]:|(?:[A-Z]:)?\/Users\/[^/]+)\/(?:My Drive|Shared drives|Google Drive|Meine Ablage|Mon Drive|Mi unidad|Il mio Drive)(?: \([^/]+\))?\//,
    client: /^google ?drive/i,
  },
  {
    provider: 'icloud',
    place: /\/Library\/Mobile Documents\/|\/iCloudDrive\//,
    client: /^(?:bird$|icloud)/i,
  },
  { provider: 'box', place: /\/CloudStorage\/Box-/, client: /^box(?:\.exe)?$/i },
  { provider: 'rclone', fileSystem: /^fuse\.rclone$/ },
  { provider: 'sftp', fileSystem: /^fuse\.sshfs$/ },
  { provider: 'webdav', fileSystem: /^(?:webdav|davfs)$/ },
  { provider: 'smb', fileSystem: /^(?:cifs|smb3?|smbfs)$/ },
  { provider: 'nfs', fileSystem: /^nfs4?$/ },
];

/**
 * Finds the tool that syncs a folder. `names` are the hidden files in that folder and in each folder above it, and
 * `inICloud` the folders that macOS keeps in iCloud although their paths do not show it.
 */
export function findSyncTool(
  folder: string,
  names: string[],
  fileSystem: string,
  inICloud: string[] = [],
): SyncTool | undefined {
  const path = `${folder.replaceAll('\\', '/')}/`;
  // The strongest evidence comes first. rclone can mount a drive under any name, with its client's markers in it.
  const tests: ((tool: SyncTool) => boolean | undefined)[] = [
    (tool) => tool.fileSystem?.test(fileSystem),
    (tool) => names.some((name) => tool.marker?.test(name)) || tool.place?.test(path),
    (tool) => tool.provider === 'icloud' && inICloud.some((synced) => path.startsWith(`${synced}/`)),
  ];
  return tests.map((test) => tools.find(test)).find(Boolean);
}

/** Parses the output of `tasklist /fo csv /nh`, or of `ps -A -c -o comm=`, which prints one name per line. */
export function processNames(listing: string): string[] {
  return listing
    .split(/\r?\n/)
    .map((line) => /^"([^"]+)",/.exec(line)?.[1] ?? line.trim())
    .filter(Boolean);
}
