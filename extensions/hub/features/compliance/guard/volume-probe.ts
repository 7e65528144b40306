import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import type { Access, Encryption } from '#core/guard/snapshot.ts';
import {
  linuxMount,
  macDevice,
  macEncryption,
  macFileSystem,
  mapperEncryption,
  stackedEncryption,
  unknownVolume,
  type VolumeFacts,
  windowsAccess,
  windowsVolume,
} from '#core/guard/volumes.ts';
import { parseJson } from '#core/support/log-lines.ts';
import { sha256 } from '../../../base/digest.ts';

const programTimeoutMs = 20_000;

// The folder is passed in an environment variable, so that PowerShell never parses its name as code.
const windowsVolumeScript = `$ErrorActionPreference = 'SilentlyContinue'
$root = [IO.Path]::GetPathRoot($env:PROBED_FOLDER); $letter = $root.Substring(0, 2); $drive = [IO.DriveInfo]$root
$volume = Get-CimInstance -Namespace root/cimv2/Security/MicrosoftVolumeEncryption Win32_EncryptableVolume | Where-Object DriveLetter -eq $letter
$shell = (New-Object -ComObject Shell.Application).NameSpace($root).Self.ExtendedProperty('System.Volume.BitLockerProtection')
@{ protection = $volume.ProtectionStatus; shell = $shell; fileSystem = $drive.DriveFormat; network = ($letter -eq '\\\\' -or $drive.DriveType -eq 'Network') } | ConvertTo-Json`;

/** Returns a program's standard output, or an empty string when it is missing, fails or hangs. */
export async function programOutput(
  program: string,
  args: string[],
  env: Record<string, string> = {},
): Promise<string> {
  const options = {
    timeout: programTimeoutMs,
    windowsHide: true,
    env: { ...process.env, LC_ALL: 'C', ...env },
  };
  return promisify(execFile)(program, args, options).then(
    ({ stdout }) => stdout,
    () => '',
  );
}

export async function probeVolume(folder: string): Promise<VolumeFacts> {
  if (process.platform === 'win32')
    return windowsVolume({ ...parseJson(await powerShell(windowsVolumeScript, folder)) });
  if (process.platform === 'darwin') {
    const device = macDevice(await programOutput('/bin/df', ['-P', folder]));
    const plist = device.startsWith('/dev/')
      ? await programOutput('/usr/sbin/diskutil', ['info', '-plist', device])
      : '';
    return {
      fileSystem: macFileSystem(await programOutput('/sbin/mount', []), device),
      encryption: macEncryption(plist),
    };
  }
  const mount = linuxMount(readTextOrEmpty('/proc/self/mountinfo'), folder);
  if (!mount) return unknownVolume;
  const { fileSystem, source } = mount;
  const isDevice = source.startsWith('/dev/') && existsSync(source);
  const onDevice: Encryption = isDevice
    ? deviceEncryption(basename(realpathSync(source)))
    : { state: 'unknown' };
  return { fileSystem, encryption: stackedEncryption(fileSystem) ?? onDevice };
}

/**
 * Follows a block device down through LVM and RAID. It counts as encrypted only if every branch goes through
 * dm-crypt.
 */
export function deviceEncryption(name: string, devices = '/sys/class/block'): Encryption {
  const device = join(devices, name);
  const own = mapperEncryption(readTextOrEmpty(join(device, 'dm', 'uuid')));
  if (own) return own;
  // A loop device is a file on some other volume.
  if (!existsSync(device) || name.startsWith('loop')) return { state: 'unknown' };
  const below = existsSync(join(device, 'slaves')) ? readdirSync(join(device, 'slaves')) : [];
  const found = below.map((other) => deviceEncryption(other, devices));
  return (
    found.find(({ state }) => state === 'off') ??
    found.find(({ state }) => state === 'unknown') ??
    found[0] ?? { state: 'off' }
  );
}

export async function probeAccess(folder: string): Promise<Access | undefined> {
  if (process.platform === 'win32') {
    const sddl = (await powerShell('(Get-Acl -LiteralPath $env:PROBED_FOLDER).Sddl', folder)).trim();
    // The access list names accounts, so only its hash is recorded.
    return sddl.includes('D:') ? { rights: sha256(sddl).slice(0, 16), ...windowsAccess(sddl) } : undefined;
  }
  const { mode, uid, gid } = await stat(folder);
  return {
    rights: `${(mode & 0o7777).toString(8).padStart(4, '0')} ${uid}:${gid}`,
    othersCanRead: (mode & 0o004) !== 0,
    othersCanWrite: (mode & 0o002) !== 0,
  };
}

export function readTextOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function powerShell(script: string, folder: string): Promise<string> {
  const encoded = Buffer.from(script, 'utf16le').toString('base64');
  return programOutput('powershell.exe', ['-NoProfile', '-NonInteractive', '-EncodedCommand', encoded], {
    PROBED_FOLDER: folder,
  });
}
