import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { addReading, forecastOf } from '#core/guard/forecast.ts';
import { findSyncTool, processNames } from '#core/guard/sync.ts';
import {
  linuxMount,
  macDevice,
  macEncryption,
  macFileSystem,
  windowsAccess,
  windowsVolume,
} from '#core/guard/volumes.ts';
import { deviceEncryption } from '../../../../extensions/hub/features/compliance/guard/volume-probe.ts';
import { scopedSuite, temporaryFolder } from '../../../support/scope.ts';
import { append } from './support.ts';

const test = scopedSuite("the probes' reading of each system");
const hour = 3_600_000;

test('the forecast follows the readings, and needs an hour of them', () => {
  let readings = [];
  for (let step = 0; step <= 6 * 24 * 20; step++)
    readings = addReading(readings, [(step * hour) / 6, 30e9 - (step * 1e9) / 144]);
  assert.ok(readings.length > 300 && readings.length < 340);
  assert.equal(forecastOf(readings), { trend: 'filling', bytesPerDay: 1e9, daysUntilFull: 10 });
  assert.is(
    forecastOf([
      [0, 5e9],
      [hour - 1, 1e9],
    ]).trend,
    'unknown',
  );
  assert.is(
    forecastOf([
      [0, 5e9],
      [hour, 6e9],
    ]).trend,
    'steady',
  );
});

test('Linux: the mount of a path, and dm-crypt under LVM and RAID', () => {
  const mountInfo = [
    '26 1 253:1 / / rw,relatime shared:1 - ext4 /dev/mapper/vg-root rw',
    '40 26 8:17 / /media/My\\040Stick rw shared:9 master:2 - vfat /dev/sdb1 rw',
    '41 26 0:50 / /home rw - btrfs /dev/sda3 rw',
    '42 41 0:51 / /home rw - nfs4 server:/home rw',
  ].join('\n');
  const sourceOf = (path) => linuxMount(`${mountInfo}\n`, path).source;
  assert.equal(['/media/My Stick/clips', '/homes', '/home'].map(sourceOf), [
    '/dev/sdb1',
    '/dev/mapper/vg-root',
    'server:/home',
  ]);

  const devices = temporaryFolder();
  for (const [name, uuid, ...below] of [
    ['sda3'],
    ['loop0'],
    ['dm-0', 'CRYPT-LUKS2-0123456789abcdef0123456789abcdef-root', 'sda3'],
    ['dm-1', 'LVM-abc', 'dm-0'],
    ['dm-2', 'CRYPT-VERITY-0123-usr', 'sda3'],
    ['md0', '', 'dm-0', 'sda3'],
  ]) {
    append(join(devices, name, 'dm/uuid'), `${uuid ?? ''}\n`);
    for (const other of below) mkdirSync(join(devices, name, 'slaves', other), { recursive: true });
  }
  assert.equal(deviceEncryption('dm-1', devices), { state: 'on', method: 'LUKS' });
  assert.equal(
    ['sda3', 'dm-2', 'md0', 'loop0', 'absent'].map((name) => deviceEncryption(name, devices).state),
    ['off', 'off', 'off', 'unknown', 'unknown'],
  );
});

test('macOS: df, mount and diskutil', () => {
  const heading = 'Filesystem   512-blocks      Used Available Capacity  Mounted on\n';
  assert.is(
    macDevice(`${heading}/dev/disk3s5  965595304 512345678 412345678    56%    /System/Volumes/Data\n`),
    '/dev/disk3s5',
  );
  assert.is(
    macDevice(`${heading}//jo@nas/Team Files 1000 500 500 50% /Volumes/Team Files\n`),
    '//jo@nas/Team Files',
  );
  const mount =
    '/dev/disk3s5 on /System/Volumes/Data (apfs, local, journaled, nobrowse)\n//jo@nas/Team on /Volumes/Team (1) (smbfs, nodev, mounted by jo)\n';
  assert.equal(
    ['/dev/disk3s5', '//jo@nas/Team', '/dev/disk9'].map((device) => macFileSystem(mount, device)),
    ['apfs', 'smbfs', 'unknown'],
  );
  const plist = (vault) =>
    `<dict>\n\t<key>Encryption</key>\n\t<true/>\n\t<key>FileVault</key>\n\t<${vault}/>\n</dict>`;
  assert.equal([plist(true), plist(false), ''].map(macEncryption), [
    { state: 'on', method: 'FileVault' },
    { state: 'off' },
    { state: 'unknown' },
  ]);
});

test('Windows: BitLocker with and without an administrator, and access lists', () => {
  const states = [
    { protection: 1 },
    { protection: 0, shell: 1 },
    { protection: 2 },
    { protection: null, shell: 1 },
    { shell: 2 },
    { shell: 3 },
    {},
  ];
  assert.equal(
    states.map((answer) => windowsVolume(answer).encryption.state),
    ['on', 'off', 'unknown', 'on', 'off', 'unknown', 'unknown'],
  );
  assert.equal(
    [{ fileSystem: 'NTFS' }, { fileSystem: 'NTFS', network: true }].map(
      (answer) => windowsVolume(answer).fileSystem,
    ),
    ['ntfs', 'smb'],
  );
  const own =
    'O:S-1-5-21-1-2-3-1001G:SYD:(A;OICIID;FA;;;SY)(A;OICIID;FA;;;BA)(A;OICIID;FA;;;S-1-5-21-1-2-3-1001)';
  const entries = ['', '(A;OICI;0x1200a9;;;BU)', '(A;;0x1301bf;;;AU)', '(A;OICI;FA;;;WD)', '(D;;FA;;;WD)'];
  assert.equal(
    entries.map((entry) => Object.values(windowsAccess(own + entry))),
    [
      [false, false],
      [true, false],
      [true, true],
      [true, true],
      [false, false],
    ],
  );
});

test('sync tools are known by their marks, places and file systems, and their clients by name', () => {
  for (const [provider, folder, names = [], fileSystem = 'ext4', inICloud] of [
    ['onedrive', 'C:\\Users\\Jo\\OneDrive - Contoso\\Documents'],
    ['icloud', '/Users/jo/Library/Mobile Documents/com~apple~CloudDocs'],
    ['google-drive', '/Users/jo/Library/CloudStorage/GoogleDrive-jo@example.org/My Drive'],
    ['dropbox', '/data/box', ['.dropbox.cache']],
    ['nextcloud', '/home/jo/cloud', ['.sync_0a1b2c3d4e5f.db']],
    ['smb', '/mnt/team', [], 'cifs'],
    ['rclone', '/home/jo/OneDrive/Notes', [], 'fuse.rclone'],
    ['google-drive', 'D:\\Mirror\\Notes', ['.tmp.drivedownload']],
    ['google-drive', 'G:\\マイドライブ\\Notes', ['.shortcut-targets-by-id']],
    ['google-drive', 'C:\\Users\\Jo\\Meine Ablage (jo@example.org)\\Notes'],
    ['icloud', '/Users/jo/Documents/SmrtSpace', [], 'apfs', ['/Users/jo/Documents']],
    [undefined, '/Users/jo/Documents old', [], 'apfs', ['/Users/jo/Documents']],
    [undefined, '/home/jo/Documents', ['.dropbox', '.config']],
  ])
    assert.is(findSyncTool(folder, names, fileSystem, inICloud)?.provider, provider);
  assert.equal(
    processNames('"System","4","Services","0","144 K"\r\n"OneDrive.exe","812","Console","1","98,304 K"\r\n'),
    ['System', 'OneDrive.exe'],
  );
  assert.equal(processNames('launchd\nGoogle Drive\n'), ['launchd', 'Google Drive']);
});

test.run();
