import type { Access, Encryption } from './snapshot.ts';

// Parsers for what Linux, macOS and Windows report about a volume.

export interface Mount {
  point: string;
  fileSystem: string;
  source: string;
}

export interface VolumeFacts {
  fileSystem: string;
  encryption: Encryption;
}

export const unknownVolume: VolumeFacts = { fileSystem: 'unknown', encryption: { state: 'unknown' } };

/** The mount that holds a path, from `/proc/self/mountinfo`. A later mount hides an earlier one. */
export function linuxMount(mountInfo: string, path: string): Mount | undefined {
  const plain = (text = ''): string =>
    text.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 8)));
  const mounts = mountInfo.split('\n').map((line): Mount => {
    const [before = '', after = ''] = line.split(' - ');
    const [fileSystem = '', source] = after.split(' ');
    return { point: plain(before.split(' ')[4]), fileSystem, source: plain(source) };
  });

  return mounts
    .filter(({ point }) => point === '/' || (point !== '' && `${path}/`.startsWith(`${point}/`)))
    .sort((a, b) => a.point.length - b.point.length)
    .at(-1);
}

/** File systems that encrypt by themselves. */
export function stackedEncryption(fileSystem: string): Encryption | undefined {
  const method = /^(?:fuse\.)?(ecryptfs|gocryptfs|encfs|cryfs)$/.exec(fileSystem)?.[1];
  return method ? { state: 'on', method } : undefined;
}

/**
 * Reads the method from a device-mapper UUID such as `CRYPT-LUKS2-…`. Other CRYPT types, such as VERITY, do
 * not encrypt.
 */
export function mapperEncryption(uuid: string): Encryption | undefined {
  const methods: Record<string, string> = {
    LUKS: 'LUKS',
    PLAIN: 'dm-crypt',
    BITLK: 'BitLocker',
    TCRYPT: 'VeraCrypt',
  };
  const method = methods[/^CRYPT-([A-Z]+)/.exec(uuid)?.[1] ?? ''];
  return method ? { state: 'on', method } : undefined;
}

/** The device in the output of `df -P PATH`. */
export function macDevice(df: string): string {
  return /^(.+?) +\d+ +\d+ +\d+ +\d+% /m.exec(df)?.[1] ?? '';
}

/** The type of a device in the output of `mount`. */
export function macFileSystem(mount: string, device: string): string {
  const line = mount.split('\n').find((line) => line.startsWith(`${device} on `)) ?? '';
  return /\((\w+)[^(]*\)$/.exec(line)?.[1] ?? 'unknown';
}

/**
 * Parses `diskutil info -plist`. It reads `FileVault`, because `Encryption` is true on any recent Mac even
 * without a password.
 */
export function macEncryption(plist: string): Encryption {
  const value = /<key>FileVault<\/key>\s*<(true|false)\/>/.exec(plist)?.[1];
  if (!value) return { state: 'unknown' };
  return value === 'true' ? { state: 'on', method: 'FileVault' } : { state: 'off' };
}

/**
 * `protection` is Win32_EncryptableVolume's ProtectionStatus, which only an administrator may read. `shell` is
 * Explorer's System.Volume.BitLockerProtection; its states between on and off count as unknown.
 */
export function windowsVolume(answer: Record<string, unknown>): VolumeFacts {
  const { protection, shell, fileSystem, network } = answer;
  const isOn = protection === 1 || (protection !== 0 && shell === 1);
  const isOff = protection === 0 || shell === 2;
  return {
    fileSystem:
      network === true ? 'smb' : typeof fileSystem === 'string' ? fileSystem.toLowerCase() : 'unknown',
    encryption: isOn ? { state: 'on', method: 'BitLocker' } : { state: isOff ? 'off' : 'unknown' },
  };
}

/** What a security descriptor in SDDL allows Everyone, Users, Authenticated Users and guests. */
export function windowsAccess(sddl: string): Omit<Access, 'rights'> {
  if (sddl.includes('D:NO_ACCESS_CONTROL')) return { othersCanRead: true, othersCanWrite: true };
  const granted = [...sddl.matchAll(/\(A;\w*;(\w+);[^;]*;[^;]*;(?:WD|BU|AU|AN|BG|IU)\)/g)].map(
    ([, rights = '']) => rights,
  );
  const allows = (mask: number, codes: RegExp): boolean =>
    granted.some((rights) =>
      rights.startsWith('0x')
        ? (Number(rights) & mask) !== 0
        : rights.match(/../g)?.some((code) => codes.test(code)),
    );
  return {
    // The bits: list the folder, generic all, generic read; then add a file or folder, generic all, generic write.
    othersCanRead: allows(0x9000_0001, /FA|FR|GA|GR|CC/),
    othersCanWrite: allows(0x5000_0006, /FA|FW|GA|GW|DC|LC/),
  };
}
